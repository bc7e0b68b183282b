//! Lays small values out as any element type, with any stride, keeping their order.

use super::dice::Dice;

/// The codes of the types in the C interface: signed and unsigned integers by rising size, and then the floats.
const I8: u32 = 1;
const I16: u32 = 3;
const F32: u32 = 9;
const F64: u32 = 10;

/// A sequence whose first element is at `bytes[first]`.
pub struct Typed {
    pub bytes: Vec<u8>,
    pub first: usize,
    pub length: usize,
    /// The type's code in the C interface.
    pub kind: u32,
    pub stride: isize,
}

/// Both sequences in one random type, as `lay_out_all` does it.
pub fn lay_out(dice: &mut Dice, values: [&[i64]; 2]) -> [Typed; 2] {
    let mut all = lay_out_all(dice, &values).into_iter();
    [(); 2].map(|()| all.next().expect("there are two"))
}

/// The sequences in one random type that can tell their values apart. They lie at the bottom of the type's range, at
/// its top, around its middle, or spread over all of it.
pub fn lay_out_all(dice: &mut Dice, values: &[&[i64]]) -> Vec<Typed> {
    let top = values.concat().into_iter().max().unwrap_or(0).max(1) as u64;
    let least_kind = if top < 1 << 8 { I8 } else { I16 };
    let kind = least_kind + dice.below((F64 + 1 - least_kind) as usize) as u32;
    let size = [1, 1, 2, 2, 4, 4, 8, 8, 4, 8][kind as usize - 1];
    let sign = 1u64 << (8 * size - 1);
    let infinity = if size == 4 { f32::INFINITY.to_bits().into() } else { f64::INFINITY.to_bits() };
    // The type's values in rising order are numbered from 0 to `last`.
    let last = if kind >= F32 { 2 * infinity } else { sign - 1 + sign };
    let spread = (0, last / top);
    let (low, step) =
        dice.pick(&[(0, 1), (last - top, 1), (last / 2 - top / 2, 1), spread, (0, 1 << spread.1.ilog2())]);
    let lay_out_one = |values: &&[i64]| {
        let gap = size + dice.pick(&[0, 0, 1, 5]);
        let (lead, backward) = (dice.below(3), dice.one_in(3));
        let mut bytes = vec![0xFF; lead + (values.len() * gap + size).saturating_sub(gap)];
        let place = |index: usize| lead + gap * if backward { values.len().saturating_sub(index + 1) } else { index };
        for (index, &value) in values.iter().enumerate() {
            let bits = match low + step * value as u64 {
                // Zero comes with both signs.
                number if kind >= F32 && number < infinity + index as u64 % 2 => sign | (infinity - number),
                number if kind >= F32 => number - infinity,
                number if kind % 2 == 1 => number ^ sign,
                number => number,
            };
            let from = if cfg!(target_endian = "big") { 8 - size } else { 0 };
            bytes[place(index)..][..size].copy_from_slice(&bits.to_ne_bytes()[from..][..size]);
        }
        let stride = if backward { -(gap as isize) } else { gap as isize };
        Typed { bytes, first: place(0), length: values.len(), kind, stride }
    };
    values.iter().map(lay_out_one).collect()
}
