//! What the fuzz targets share: the oracle, and the reading of an input as choices and texts.

#[path = "../../common/oracle.rs"]
pub mod oracle;
#[path = "../../common/promises.rs"]
pub mod promises;
#[path = "../../common/texts.rs"]
pub mod texts;

use nclce::{Compare, Engine, Filter, Kernel, Order, Span, Text};

use texts::{HARD_FAMILIES, Repeats};

pub const ENGINES: [Engine; 3] = [Engine::Auto, Engine::Paper, Engine::Linear];
pub const ORDERS: [Order; 2] = [Order::Ascending, Order::Descending];

/// The fuzzer's bytes. Past their end, every choice is the first one.
pub struct Input<'a>(pub &'a [u8]);

impl Input<'_> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    pub fn one_in(&mut self, odds: u8) -> bool {
        self.byte() % odds == odds - 1
    }

    /// A number from 0 to `most`.
    pub fn up_to(&mut self, most: usize) -> usize {
        let bytes = (usize::BITS - most.leading_zeros()).div_ceil(8);
        (0..bytes).fold(0, |number, _| number << 8 | usize::from(self.byte())) % (most + 1)
    }

    /// A number from 1 to `most`, with every order of magnitude as likely as another.
    pub fn size(&mut self, most: usize) -> usize {
        let power = 1 << self.up_to(most.ilog2() as usize);
        (power + self.up_to(power - 1)).min(most)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.up_to(choices.len() - 1)]
    }

    /// A valid filter, whose fields are each left out half of the time.
    pub fn filter(&mut self, n: usize) -> Filter {
        let [min_period, more, min_length, min_copies] =
            [n, n, n, 40].map(|most| if self.one_in(2) { self.size(most + 1) } else { 0 });
        let max_period = if more == 0 { 0 } else { min_period + more };
        Filter { min_period, max_period, min_length, min_copies }
    }

    /// Valid spans: they ascend, and may be empty, touch or leave gaps.
    pub fn spans(&mut self, n: usize) -> Vec<Span> {
        let (mut spans, mut end) = (Vec::new(), 0);
        // A few choices repeat, so that a short input makes many spans.
        let shapes: Vec<_> =
            (0..=self.up_to(3)).map(|_| (self.size(8) - 1, self.size(n + 1) - 1)).collect();
        for &(gap, length) in shapes.iter().cycle().take(self.size(n + 2) - 1) {
            let start = end + gap;
            if start > n {
                break;
            }
            end = n.min(start + length);
            spans.push(Span { start, length: end - start });
        }
        spans
    }

    /// Expands a few bytes into up to `most` symbols, as a decompressor would. Copies that overlap
    /// themselves give runs of any period, nested in each other, which plain bytes would never hit.
    pub fn text(&mut self, most: usize) -> Vec<u8> {
        let mut text = Vec::new();
        for _ in 0..self.up_to(23) {
            let (length, room) = (text.len(), most - text.len());
            match self.up_to(8) {
                0 | 1 if length > 0 => {
                    let distance = if self.one_in(3) { length } else { self.size(length) };
                    let copied = self.up_to(3) * distance + self.size(most) - 1;
                    for _ in 0..copied.min(room) {
                        text.push(text[text.len() - distance]);
                    }
                }
                2 if length > 0 => text[length - self.size(length)] = self.byte(),
                3 => text.extend(self.pick(HARD_FAMILIES).1(16 + self.size(most))),
                4 => text.extend(Repeats::new(self.byte().into()).noise(self.size(most))),
                5 => text.extend(Repeats::new(self.byte().into()).nested(self.size(most))),
                6 => text.reverse(),
                7 => text.extend(
                    Repeats::new(self.up_to(0xffff) as u64).inflated(8 + self.size(most) / 8),
                ),
                _ => text.extend((0..=self.up_to(3)).map(|_| self.byte())),
            }
            text.truncate(most);
        }
        text
    }

    /// Applies the settings that must not change any answer.
    pub fn configure<'a, C: Compare>(&mut self, mut text: Text<'a, C>) -> Text<'a, C> {
        text.set_kernel(self.pick(&Kernel::available().collect::<Vec<_>>()));
        text.set_threads(self.pick(&[1, 1, 2, 3]));
        if self.one_in(4) {
            text.force_wide_indices();
        }
        text
    }
}

/// Calls `$check(&mut input, &symbols)` with the bytes spread over an integer type of the input's
/// choice. Different bytes stay different, but not in the same order.
#[macro_export]
macro_rules! with_any_type {
    ($input:ident, $bytes:expr, $check:ident) => {
        $crate::with_any_type!($input, $bytes, $check, 0 u8, 1 i8, 2 i16, 3 u32, 4 i64)
    };
    ($input:ident, $bytes:expr, $check:ident, $($choice:literal $integer:ty),*) => {
        match $input.up_to(4) {
            $($choice => {
                let shift = $input.up_to(<$integer>::BITS as usize - 8);
                let factor = $input.pick(&[1, 0x9e37_79b9_7f4a_7c15_u64]) << shift;
                let spread = |&byte: &u8| u64::from(byte).wrapping_mul(factor) as $integer;
                $check(&mut $input, &$bytes.iter().map(spread).collect::<Vec<_>>())
            })*
            _ => unreachable!(),
        }
    };
}
