//! A lesson's text, as GitHub reads Markdown: blocks in a row, each of which knows how deep it lies.

use pulldown_cmark::{Event, Options, Tag, TagEnd};

use crate::source::symbols;

pub const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_MATH)
    .union(Options::ENABLE_STRIKETHROUGH);
/// Stands for each byte of a comment, so that every place in the file stays where it is.
pub const HIDDEN: char = '\u{1}';

#[derive(Clone, Default)]
pub struct Block {
    pub shape: Shape,
    pub pieces: Vec<Piece>,
    /// How many lists it is in, and what it starts with if it opens an item.
    pub depth: usize,
    pub bullet: Option<Bullet>,
    pub is_quoted: bool,
    /// Where it starts in the file.
    pub start: usize,
}

#[derive(Clone, Default)]
pub enum Shape {
    #[default]
    Paragraph,
    Heading,
    Code,
    /// Rows of cells. The first row has the headings.
    Table(Vec<Vec<Vec<Piece>>>),
    Rule,
}

/// Text in one style. A hard break is a line end in it.
#[derive(Clone, Default)]
pub struct Piece {
    pub text: String,
    pub is_strong: bool,
    pub is_emphasised: bool,
    pub is_struck: bool,
    pub is_code: bool,
    /// For mathematics, its TeX.
    pub tex: Option<String>,
    /// The address of the link or image that ends with this piece.
    pub link: Option<String>,
    pub is_image: bool,
}

impl Piece {
    pub fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// What follows the text where no link can be followed.
    pub fn address(&self) -> String {
        self.link
            .iter()
            .filter(|link| **link != self.text)
            .map(|link| format!(" ({link})"))
            .collect()
    }
}

impl Block {
    pub fn of(pieces: Vec<Piece>) -> Self {
        Self { pieces, ..Self::default() }
    }

    pub fn plain(&self) -> String {
        self.pieces.iter().map(|piece| piece.text.clone() + &piece.address()).collect()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Bullet {
    Dash,
    Number(u64),
}

impl Bullet {
    /// As Markdown writes it.
    pub fn text(self) -> String {
        match self {
            Self::Dash => "-".to_owned(),
            Self::Number(number) => format!("{number}."),
        }
    }
}

/// Gathers the parser's events into blocks.
#[derive(Default)]
pub struct Prose {
    pub blocks: Vec<Block>,
    pub open: Block,
    /// For each open list, its next number if it has numbers.
    lists: Vec<Option<u64>>,
    quotes: usize,
    /// How many strong, emphasised and struck stretches are open.
    styles: [usize; 3],
    /// For each open link: its address, and how many pieces came before it.
    links: Vec<(String, usize)>,
}

impl Prose {
    pub fn take(&mut self, event: Event, at: usize) {
        let [is_strong, is_emphasised, is_struck] = self.styles.map(|open| open > 0);
        let styled = |text: &str| Piece {
            is_strong,
            is_emphasised,
            is_struck,
            ..Piece::plain(text.replace(HIDDEN, ""))
        };
        if self.open.pieces.is_empty() {
            self.open.start = at;
        }
        match event {
            Event::InlineHtml(tag) if tag.starts_with("<br") => self.open.pieces.push(styled("\n")),
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => {
                self.open.pieces.push(styled(&text.replace('\n', " ")))
            }
            Event::Code(text) => self.open.pieces.push(Piece { is_code: true, ..styled(&text) }),
            Event::InlineMath(tex) | Event::DisplayMath(tex) => {
                self.open.pieces.push(Piece {
                    tex: Some(tex.trim().replace('\n', " ")),
                    ..styled(&symbols::from_tex(&tex))
                });
            }
            Event::SoftBreak => self.open.pieces.push(styled(" ")),
            Event::HardBreak => self.open.pieces.push(styled("\n")),
            Event::FootnoteReference(name) => self.open.pieces.push(styled(&format!("[{name}]"))),
            Event::Rule => self.add(Shape::Rule, Vec::new()),
            Event::Start(tag) => self.start(tag),
            Event::End(tag) => self.end(tag),
            Event::TaskListMarker(_) => {}
        }
    }

    fn start(&mut self, tag: Tag) {
        match tag {
            Tag::Strong => self.styles[0] += 1,
            Tag::Emphasis => self.styles[1] += 1,
            Tag::Strikethrough => self.styles[2] += 1,
            Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. } => {
                self.links.push((dest_url.into_string(), self.open.pieces.len()))
            }
            Tag::List(first) => {
                self.end_block();
                self.lists.push(first);
            }
            Tag::Item => {
                let number = self.lists.last_mut().and_then(|next| next.replace((*next)? + 1));
                self.open.bullet = Some(number.map_or(Bullet::Dash, Bullet::Number));
            }
            Tag::BlockQuote(_) => {
                self.end_block();
                self.quotes += 1;
            }
            Tag::FootnoteDefinition(name) => {
                self.open.pieces.push(Piece::plain(format!("[{name}] ")))
            }
            Tag::Table(_) => {
                self.end_block();
                self.open.shape = Shape::Table(Vec::new());
            }
            Tag::TableHead | Tag::TableRow => {
                if let Shape::Table(rows) = &mut self.open.shape {
                    rows.push(Vec::new());
                }
            }
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Strong => self.styles[0] -= 1,
            TagEnd::Emphasis => self.styles[1] -= 1,
            TagEnd::Strikethrough => self.styles[2] -= 1,
            TagEnd::Link | TagEnd::Image => {
                let (address, first) = self.links.pop().unwrap_or_default();
                let inside = self.open.pieces.split_off(first.min(self.open.pieces.len()));
                let text = String::from_iter(inside.iter().map(|piece| &*piece.text));
                let style = inside.into_iter().next().unwrap_or_default();
                self.open.pieces.push(Piece {
                    text,
                    link: Some(address),
                    is_image: tag == TagEnd::Image,
                    ..style
                });
            }
            TagEnd::TableCell => {
                if let Shape::Table(rows) = &mut self.open.shape {
                    rows.last_mut()
                        .into_iter()
                        .for_each(|row| row.push(std::mem::take(&mut self.open.pieces)));
                }
            }
            TagEnd::Heading(_) => {
                self.open.shape = Shape::Heading;
                self.end_block();
            }
            TagEnd::List(_) => _ = self.lists.pop(),
            TagEnd::BlockQuote(_) => self.quotes -= 1,
            TagEnd::Item => {
                self.end_block();
                self.open.bullet = None;
            }
            TagEnd::Paragraph | TagEnd::HtmlBlock | TagEnd::Table => self.end_block(),
            _ => {}
        }
    }

    pub fn add(&mut self, shape: Shape, pieces: Vec<Piece>) {
        self.end_block();
        self.open.shape = shape;
        self.open.pieces = pieces;
        self.end_block();
    }

    /// An empty block is dropped, and leaves its bullet to the next.
    pub fn end_block(&mut self) {
        let block = std::mem::take(&mut self.open);
        if matches!(block.shape, Shape::Table(_) | Shape::Rule) || !block.plain().trim().is_empty()
        {
            self.blocks.push(Block {
                depth: self.lists.len().min(4),
                is_quoted: self.quotes > 0,
                ..block
            });
        } else {
            self.open.bullet = block.bullet;
        }
    }
}
