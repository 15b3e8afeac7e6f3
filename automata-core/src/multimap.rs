//! Values grouped by a dense key in two flat arrays, built by a stable counting sort in linear time.

#[derive(Clone, Debug)]
pub(crate) struct MultiMap<T> {
    offsets: Vec<usize>,
    values: Vec<T>,
}

impl<T: Copy> MultiMap<T> {
    pub(crate) fn new(key_count: usize, pairs: &[(u32, T)]) -> Self {
        let mut offsets = vec![0; key_count + 1];
        for &(key, _) in pairs {
            offsets[key as usize] += 1;
        }
        for key in 0..key_count {
            offsets[key + 1] += offsets[key];
        }
        let mut values = pairs
            .first()
            .map_or(Vec::new(), |pair| vec![pair.1; pairs.len()]);
        for &(key, value) in pairs.iter().rev() {
            let offset = &mut offsets[key as usize];
            *offset -= 1;
            values[*offset] = value;
        }
        Self { offsets, values }
    }

    pub(crate) fn get(&self, key: u32) -> &[T] {
        &self.values[self.offsets[key as usize]..self.offsets[key as usize + 1]]
    }
}
