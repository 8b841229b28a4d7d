//! The loops: `while`, the two kinds of `for`, and `repeat`.

use super::lexer::{Kind, Token};
use super::{CloserQuestion, Parser, Placed, Reading};
use crate::error::Error;
use crate::languages::while_lang::syntax::{Expr, ExprId, Item, Keyword, Op};
use crate::memory::Int;

type Parsed = Result<Vec<Placed>, Error>;

impl<'a> Parser<'a> {
    /// `while e do S`
    pub fn while_(&mut self, keyword: Keyword) -> Parsed {
        let start = self.take();
        let test = self.expr()?;
        self.rounds(start, keyword, test, Vec::new())
    }

    /// What follows a loop's test: perhaps an invariant, and the body. `after` is the loop's step.
    fn rounds(
        &mut self,
        start: Token<'a>,
        keyword: Keyword,
        test: ExprId,
        mut after: Vec<Placed>,
    ) -> Parsed {
        let mut closes = self.reading == Reading::Closed && keyword != Keyword::Do0;
        self.tree.spelling.has_do |= self.eat_keyword("do");
        self.end_head(start);
        let mut items = Vec::new();
        if self.is_annotation_before_body(start, closes) || self.is_annotation_before("do") {
            let [first, later] = self.invariant()?;
            items.push(first);
            after.push(later);
            self.eat_keyword("do");
        }
        if closes && keyword == Keyword::For && self.peek() == "{" && !self.is_annotation() {
            closes = self.has_closer(CloserQuestion::For);
        }
        let body = self.body(start, closes)?;
        if closes {
            self.close(start, &["end", "od", "done", "endwhile", "endfor"])?;
        } else if keyword == Keyword::For {
            self.eat("endfor");
        }
        let after = self.tree.add_items(after);
        items.push((Item::Loop { keyword, test, body, after }, self.since(start)));
        Ok(items)
    }

    /// `for (S; b; S) S`, `for S, b, S do S` or `for i := a to b do S`
    pub fn for_(&mut self) -> Parsed {
        let start = self.take();
        let opener = self.token();
        let separator = if self.eat("(") { ";" } else { "," };
        let mut items =
            if self.peek() == separator { Vec::new() } else { self.nested(Self::statement)? };
        if let ([(Item::Assign { target, value }, _)], "to" | "downto") = (&items[..], self.peek())
        {
            return self.count(start, *target, *value);
        }
        let form = "`;`, `,` or `to`, as in `for (i := 0; i < n; i++)` or `for i := 1 to n do`";
        if items.iter().any(|item| matches!(item.0, Item::Result(_))) || !self.eat(separator) {
            return Err(self.expected(form));
        }
        let test = if self.peek() == separator {
            self.tree.add_implied(Expr::Bool(true), self.token().span)
        } else {
            self.expr()?
        };
        if !self.eat(separator) {
            return Err(self.expected(&format!("`{separator}`")));
        }
        let step = if self.peek() == ")" {
            Vec::new()
        } else {
            self.scoped(|parser| parser.nested(Self::statement))?
        };
        if let Some(&(_, span)) =
            step.iter().find(|it| matches!(it.0, Item::Result(_)) || it.0.declared().is_some())
        {
            return Err(self.not_a_statement(span));
        }
        if separator == ";" && !self.eat(")") {
            return Err(self.unclosed(opener, ")"));
        }
        items.extend(self.rounds(start, Keyword::For, test, step)?);
        // A variable that the head declares lasts only as long as the loop.
        let has_scope = items[0].0.declared().is_some();
        Ok(if has_scope { vec![self.group(items, self.since(start))] } else { items })
    }

    /// The rest of `for i := a to b do S`. Its test and its step are implied.
    fn count(&mut self, start: Token<'a>, target: ExprId, from: ExprId) -> Parsed {
        let place = self.tree.spans.get(target.site());
        let Expr::Var { name, .. } = self.tree[target] else {
            return Err(Error::syntax(place, "a `for` loop counts with a variable, not a field"));
        };
        self.first_count.get_or_insert(self.token().span);
        let (compare, step) =
            if self.take().word == "to" { (Op::Le, Op::Add) } else { (Op::Ge, Op::Sub) };
        let limit = self.expr()?;
        let [compared, stepped, counter] = [(); 3].map(|()| self.tree.add_var(name, place));
        let [kept, one] =
            [Expr::Limit, Expr::Int(Int::Small(1))].map(|expr| self.tree.add_implied(expr, place));
        let test = self.tree.add_implied(Expr::Binary(compare, compared, kept), place);
        let value = self.tree.add_implied(Expr::Binary(step, stepped, one), place);
        let rounds = self.rounds(
            start,
            Keyword::For,
            test,
            vec![(Item::Assign { target: counter, value }, place)],
        )?;
        Ok(vec![(
            Item::Count { target, from, limit, rounds: self.tree.add_items(rounds) },
            self.since(start),
        )])
    }

    /// `repeat S until b`
    pub fn repeat(&mut self) -> Result<Item, Error> {
        let start = self.take();
        self.end_head(start);
        let mut after = Vec::new();
        if self.is_annotation_before_body(start, true) {
            after.push(self.annotation()?);
        }
        let body = self.body(start, true)?;
        let until = self.token();
        if until.kind == Kind::End || !self.eat("until") {
            return Err(self.unclosed(start, "until"));
        }
        let test = self.expr()?;
        let item =
            Item::Loop { keyword: Keyword::Until, test, body, after: self.tree.add_items(after) };
        Ok(Item::Repeat(self.tree.add_item((item, self.since(until)))))
    }
}
