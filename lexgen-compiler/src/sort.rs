//! The one sort of this crate.
//!
//! Every user's build compiles the compiler, and the standard library's sorts are compiled afresh for each
//! key. So are its maps, which is why tables here are vectors or an `Interner`. Together they would be a
//! third of the crate's machine code.

/// Sorts stably by a number.
pub(crate) fn by_key<T: Copy>(items: &mut [T], key: impl Fn(T) -> usize) {
    let unsorted = items.to_vec();
    let mut order = Vec::with_capacity(items.len());
    for &item in &unsorted {
        order.push((key(item), order.len()));
    }
    order.sort_unstable();
    for index in 0..items.len() {
        items[index] = unsorted[order[index].1];
    }
}

/// Sorts, and drops repeats.
pub(crate) fn distinct(mut numbers: Vec<usize>) -> Vec<usize> {
    by_key(&mut numbers, |number| number);
    numbers.dedup();
    numbers
}
