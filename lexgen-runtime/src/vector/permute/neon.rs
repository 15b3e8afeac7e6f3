//! The walk with NEON, in four vectors of 16 lanes. A tile of 16 bytes from each lane is transposed, so that a vector
//! has one byte of each of its lanes, and the states that those lead to are transposed back.

use core::arch::aarch64::*;
use core::array::from_fn;
use core::mem::transmute;

use super::pack::{Array, Packed};
use super::{States, Stretch, TILE, Walk};

/// A byte for each of the 64 lanes. All four vectors use a table while it is in registers.
type Vectors = [uint8x16_t; 4];

pub(super) fn walker() -> Option<Walk> {
    // SAFETY: this module is compiled only where NEON is enabled.
    Some(|table, stretch, states, trace| unsafe { walk(table, stretch, states, trace) })
}

#[target_feature(enable = "neon")]
fn walk(table: &Packed, stretch: Stretch<'_>, states: States, trace: &mut [u8]) -> States {
    // SAFETY: both types are 64 bytes of integers.
    let mut states = unsafe { transmute::<States, Vectors>(states) };
    let mut tiles = [[states[0]; TILE]; 4];
    for at in (0..stretch.steps).step_by(TILE) {
        let place = |group: usize, row: usize| (group * TILE + row) * stretch.lane + at;
        for (group, tile) in tiles.iter_mut().enumerate() {
            for (row, vector) in tile.iter_mut().enumerate() {
                let bytes = &stretch.text[place(group, row)..][..TILE];
                // SAFETY: `bytes` is as long as a vector.
                *vector = unsafe { vld1q_u8(bytes.as_ptr()) };
            }
            *tile = transpose(*tile);
        }
        for column in 0..TILE.min(stretch.steps - at) {
            states = step(table, states, from_fn(|group| tiles[group][column]));
            for (tile, state) in tiles.iter_mut().zip(states) {
                tile[column] = state;
            }
        }
        for (group, &tile) in tiles.iter().enumerate() {
            for (row, vector) in transpose(tile).into_iter().enumerate() {
                let bytes = &mut trace[place(group, row)..][..TILE];
                // SAFETY: `bytes` is as long as a vector.
                unsafe { vst1q_u8(bytes.as_mut_ptr(), vector) };
            }
        }
    }
    // SAFETY: as above.
    unsafe { transmute::<Vectors, States>(states) }
}

/// `Packed::target` for each lane.
#[inline]
#[target_feature(enable = "neon")]
fn step(table: &Packed, states: Vectors, bytes: Vectors) -> Vectors {
    let low_bits = |vector| vandq_u8(vector, vdupq_n_u8(0x7F));
    let states = states.map(low_bits);
    let ascii = look_up(&table.classes[0], bytes);
    let others = look_up(
        &table.classes[1],
        bytes.map(|byte| veorq_u8(byte, vdupq_n_u8(0x80))),
    );
    let classes: Vectors = from_fn(|group| vorrq_u8(ascii[group], others[group]));

    let memberships = look_up(&table.memberships, classes);
    let sets = look_up(&table.sets, states);
    let in_set: Vectors = from_fn(|group| vtstq_u8(memberships[group], sets[group]));
    let usual = look_up(&table.usual, states);
    let shared = look_up(&table.shared, classes);
    let mut targets: Vectors =
        from_fn(|group| vbslq_u8(in_set[group], usual[group], shared[group]));
    for layer in &table.layers {
        let shifts = look_up(&layer.shifts, states);
        let slots = from_fn(|group| low_bits(vaddq_u8(shifts[group], classes[group])));
        let owners = look_up(&layer.owners, slots);
        let exceptions = look_up(&layer.targets, slots);
        for group in 0..4 {
            let is_owner = vceqq_u8(owners[group], states[group]);
            targets[group] = vbslq_u8(is_owner, exceptions[group], targets[group]);
        }
    }
    targets
}

/// An index of 128 or more gives 0.
#[inline]
#[target_feature(enable = "neon")]
fn look_up(array: &Array, indices: Vectors) -> Vectors {
    // SAFETY: each load reads 64 of the array's 128 bytes.
    let (low, high) = unsafe {
        (
            vld1q_u8_x4(array.as_ptr()),
            vld1q_u8_x4(array[64..].as_ptr()),
        )
    };
    indices.map(|index| {
        vqtbx4q_u8(
            vqtbl4q_u8(low, index),
            high,
            veorq_u8(index, vdupq_n_u8(64)),
        )
    })
}

#[inline]
#[target_feature(enable = "neon")]
fn transpose(mut rows: [uint8x16_t; TILE]) -> [uint8x16_t; TILE] {
    for _ in 0..TILE.ilog2() {
        let from = rows;
        for row in 0..TILE / 2 {
            rows[2 * row] = vzip1q_u8(from[row], from[row + TILE / 2]);
            rows[2 * row + 1] = vzip2q_u8(from[row], from[row + TILE / 2]);
        }
    }
    rows
}
