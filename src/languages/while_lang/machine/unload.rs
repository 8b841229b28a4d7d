//! Prints a value as JSON, following locations through the store.

use hashbrown::HashSet;

use super::store::{Cells, Value};
use crate::source::Writer;

impl Cells {
    /// An array met again while it is still being printed is `"cycle"`. One that is merely
    /// shared prints in full each time.
    pub fn unload(&self, value: &Value, out: &mut Writer) {
        let comma = if out.is_phrase() { ", " } else { "," };
        // The arrays being printed, each with the fields that it has left.
        let mut open = Vec::new();
        let mut printing = HashSet::new();
        let mut next = Some(value.clone());
        while !out.is_full() && open.len() <= out.room() {
            match next {
                Some(Value::Int(n)) => out.int(&n),
                Some(Value::Bool(holds)) => out.put(if holds { "true" } else { "false" }),
                Some(Value::Float(x)) => out.put(&crate::memory::number::float_text(x)),
                Some(Value::Array(header)) if printing.insert(header) => {
                    out.put("[");
                    open.push((header, self.fields(header)));
                }
                Some(Value::Array(_)) => out.put("\"cycle\""),
                None => {}
            }
            let Some((header, left)) = open.last_mut() else { return };
            next = left.next().map(|field| {
                out.put(if field == *header + 1 { "" } else { comma });
                self.get(field)
            });
            if next.is_none() {
                out.put("]");
                printing.remove(header);
                open.pop();
            }
        }
    }

    pub fn brief(&self, value: &Value, room: usize) -> String {
        Writer::phrase(room, |out| self.unload(value, out))
    }
}
