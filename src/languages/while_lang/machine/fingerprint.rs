//! A state as bytes, with its cells numbered in the order in which they are reached. So two states
//! that differ only in addresses or garbage get the same bytes.

use hashbrown::HashMap;

use super::calls::{Call, Operand, Scope};
use super::rules::{Cesk, Frame};
use super::store::{Address, Cells, Env, NO_CELL, Value};
use crate::memory::{Int, Pages, Stack};

struct Encoder<'a> {
    cells: &'a Cells,
    out: &'a mut Vec<u8>,
    /// The cells and arrays that have been reached, and each one's place in that list.
    reached: Vec<Address>,
    numbers: HashMap<Address, usize>,
}

pub fn write(state: &Cesk, out: &mut Vec<u8>) {
    let Cesk { threads, output, .. } = state;
    let mut encoder = Encoder {
        cells: &state.store.cells,
        out,
        reached: Vec::with_capacity(16),
        numbers: HashMap::with_capacity(16),
    };
    let holder = if threads.atomic > 0 { threads.current + 1 } else { 0 };
    encoder.put([threads.all.len(), holder, state.input.taken(), output.len()]);
    encoder.out.extend((0..output.len()).map(|at| output.byte(at)));
    for at in 0..threads.all.len().max(1) {
        let path = threads.all.get(at).map_or(&[][..], |thread| &thread.path);
        encoder.put([path.len()]);
        path.iter().for_each(|fork| encoder.put([fork.number as usize]));
        match threads.all.get(at).filter(|_| at != threads.current) {
            Some(it) => encoder.thread(
                [it.control.number() as u32, it.done, it.first],
                it.scope,
                &it.env,
                &it.kont,
                (&it.calls, &it.operands),
            ),
            None => encoder.thread(
                [state.control.number() as u32, state.done, state.first],
                state.scope,
                &state.env,
                &state.kont,
                (&state.calls, &state.operands),
            ),
        }
    }
    let mut next = 0;
    while let Some(&start) = encoder.reached.get(next) {
        let cells = encoder.cells;
        let fields =
            if cells.array_at(start).is_some() { cells.fields(start) } else { start..start + 1 };
        encoder.put([fields.len()]);
        fields.for_each(|field| encoder.value(&cells.get(field)));
        next += 1;
    }
}

impl Encoder<'_> {
    /// Seven bits to a byte.
    fn put<const N: usize>(&mut self, numbers: [usize; N]) {
        numbers.into_iter().for_each(|number| self.put_wide(number as u64));
    }

    fn put_wide(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.out.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.out.push(number as u8);
    }

    fn thread(
        &mut self,
        [control, done, first]: [u32; 3],
        scope: Scope,
        env: &Env,
        kont: &Stack<Frame>,
        (calls, operands): (&Pages<Call, 0>, &Pages<Operand, 0>),
    ) {
        self.put([control, done, first].map(|number| number as usize));
        self.put([env.len(), kont.len()]);
        self.scope(scope);
        for slot in env.iter() {
            self.put([slot.var.0 as usize]);
            self.cell(Some(slot.address).filter(|&address| address != NO_CELL));
        }
        kont.iter_from(0).for_each(|&frame| self.frame(frame));
        for call in calls.iter() {
            self.put([call.item.number(), call.site.number(), call.procedure.0 as usize]);
            self.put([call.done, call.first, call.base, call.link].map(|number| number as usize));
            self.scope(call.caller);
        }
        for operand in operands.iter().take((first + done) as usize) {
            self.value(&operand.value);
            self.cell(operand.cell);
        }
    }

    fn scope(&mut self, Scope { call, base, end }: Scope) {
        self.put([call, base, end.map_or(0, |end| end + 1)].map(|number| number as usize));
    }

    fn frame(&mut self, frame: Frame) {
        let (tag, item, more) = match frame {
            Frame::Block { left, saved } => {
                self.put([0, saved as usize]);
                (0, left.last(), left.iter().len())
            }
            Frame::Seq(left) => (1, left.last(), left.iter().len()),
            Frame::After(left) => (2, left.last(), left.iter().len()),
            Frame::Loop(item) => (3, item, 0),
            Frame::Limit(item) | Frame::Try(item) | Frame::Join(item) | Frame::Atomic(item) => {
                (4, item, 0)
            }
            Frame::Call => return self.put([5]),
            Frame::Argument => return self.put([6]),
        };
        self.put([tag, item.number(), more]);
    }

    fn cell(&mut self, address: Option<Address>) {
        let Some(address) = address else { return self.put([0]) };
        let header = self.cells.array_at(address);
        let start = header.unwrap_or(address);
        let number = *self.numbers.entry(start).or_insert_with(|| {
            self.reached.push(start);
            self.reached.len()
        });
        self.put([2 * number + usize::from(header.is_some())]);
        header.into_iter().for_each(|header| self.put([address - header]));
    }

    fn value(&mut self, value: &Value) {
        match value {
            &Value::Int(Int::Small(n)) => {
                self.put([0]);
                self.put_wide((n << 1 ^ n >> 63) as u64);
            }
            Value::Int(big) => self.out.extend(format!("\u{1}{big};").bytes()),
            &Value::Bool(holds) => self.put([2 + usize::from(holds)]),
            Value::Float(x) => self.out.extend([4].into_iter().chain(x.to_le_bytes())),
            &Value::Array(header) => {
                self.put([5]);
                self.cell(Some(header));
            }
        }
    }
}
