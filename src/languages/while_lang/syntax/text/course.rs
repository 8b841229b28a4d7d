//! How the course's readable syntax is narrower than textbook While. A text that breaks one of
//! these limits is tried as textbook While, and that reading explains any slip in it.

use super::lexer::{self, Kind, Lexed, is_plain_name};
use super::{Parser, Placed};
use crate::error::Error;
use crate::languages::while_lang::syntax::{Expr, Item};
use crate::memory::Int;
use crate::source::Span;

const KEYWORDS: [&str; 5] = ["let", "vec", "if0", "do0", "else"];

/// The tokens, if the course has them all and lays them out so. Outside brackets a line end ends
/// an expression, so `x⏎-1` is two items, where textbook While subtracts.
pub fn tokens(source: &str) -> Result<Lexed<'_>, Error> {
    let mut text = lexer::tokens(source, true)?;
    let mut is_own = text.comments.iter().all(|comment| comment.of(source).starts_with("//"));
    let mut brackets_end = 0;
    for at in 0..text.tokens.len() - 1 {
        let token = text.tokens[at];
        let next = text.tokens[at + 1];
        let is_inside = at <= brackets_end && at > 0;
        brackets_end =
            brackets_end.max(if token.partner as usize > at { token.partner as usize } else { 0 });
        is_own &= match token.word {
            "let" | "vec" => !next.starts_line,
            "if0" | "do0" => {
                let after = text.tokens[(next.partner as usize + 1).min(text.tokens.len() - 1)];
                next.word == "(" && !next.starts_line && !["+", "*", "["].contains(&after.word)
            }
            "+" | "*" | "=" => is_inside || !token.starts_line,
            "," => is_inside,
            "(" | ")" | "[" | "]" | "{" | "}" | ";" | "else" => true,
            word => matches!(token.kind, Kind::Number | Kind::Text) || is_plain_name(word),
        };
        text.tokens[at].starts_line &= !is_inside;
        if matches!(token.kind, Kind::Word | Kind::Text) && !KEYWORDS.contains(&token.word) {
            text.tokens[at].kind = Kind::Name;
        }
    }
    if is_own {
        Ok(text)
    } else {
        Err(Error::syntax(Span::default(), "this is not the course's syntax"))
    }
}

impl Parser<'_> {
    /// A block has its declarations first, and a result last. Its `brace` can stand for a 0.
    pub fn course_block(
        &mut self,
        mut items: Vec<Placed>,
        brace: Option<Span>,
    ) -> Result<Item, Error> {
        let declares = |item: &Placed| item.0.declared().is_some();
        if let Some(late) =
            items.iter().skip_while(|item| declares(item)).find(|item| declares(item))
        {
            let cause = "declarations come first in a block; move this up, or open `{ … }`";
            return Err(Error::syntax(late.1, cause));
        }
        if !matches!(items.last(), Some((Item::Result(_), _))) {
            let cause = "a program must end in an expression, which gives its answer";
            let brace = brace.ok_or_else(|| Error::syntax(self.token().span, cause))?;
            items.push((
                Item::Result(self.tree.add_implied(Expr::Int(Int::Small(0)), brace)),
                brace,
            ));
        }
        Ok(Item::Block(self.tree.add_items(items)))
    }
}
