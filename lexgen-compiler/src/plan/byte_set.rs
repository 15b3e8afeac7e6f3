//! Sets of bytes, and the cheapest vector test for one.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteSet([u128; 2]);

/// It hits the bytes `b` with `low <= b | fold <= high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Probe {
    pub fold: u8,
    pub low: u8,
    pub high: u8,
}

/// A vector beats a table up to this many instructions, which is eight ranges.
const MOST_INSTRUCTIONS: usize = 32;
/// A loop over fewer bytes, such as white space or digits, mostly has short runs.
const WIDE: usize = 24;

impl ByteSet {
    pub const EMPTY: Self = Self([0, 0]);
    pub const ALL: Self = Self([u128::MAX; 2]);
    pub const NON_ASCII: Self = Self([0, u128::MAX]);

    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte >> 7)] |= 1 << (byte & 0x7F);
    }

    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte >> 7)] >> (byte & 0x7F) & 1 == 1
    }

    pub fn count(&self) -> usize {
        (self.0[0].count_ones() + self.0[1].count_ones()) as usize
    }

    pub fn is_empty(&self) -> bool {
        self.0 == [0, 0]
    }

    /// Whether the two have a member in common.
    pub fn meets(self, other: Self) -> bool {
        self.0[0] & other.0[0] != 0 || self.0[1] & other.0[1] != 0
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    /// Its members that are not in `other`.
    #[must_use]
    pub fn without(self, other: Self) -> Self {
        self.complement().union(other).complement()
    }

    pub fn includes(self, other: Self) -> bool {
        other.without(self).is_empty()
    }

    /// Whether it is as large as a set of letters, or as the inside of a string or comment.
    pub fn is_wide(self) -> bool {
        self.count() >= WIDE
    }

    /// Whether it takes so few probes that a vector beats a table.
    pub fn suits_vectors(self) -> bool {
        instructions(&self.probes().0) <= MOST_INSTRUCTIONS
    }

    #[must_use]
    pub fn complement(self) -> Self {
        Self([!self.0[0], !self.0[1]])
    }

    pub fn bytes(self) -> impl Iterator<Item = u8> {
        let mut words = self.0;
        std::iter::from_fn(move || {
            let half = words.iter().position(|&word| word != 0)?;
            let bit = words[half].trailing_zeros() as u8;
            words[half] &= words[half] - 1;
            Some((half as u8) << 7 | bit)
        })
    }

    pub fn ranges(self) -> Vec<(u8, u8)> {
        let bytes: Vec<u8> = self.bytes().collect();
        bytes
            .chunk_by(|a, b| a + 1 == *b)
            .map(|run| (run[0], run[run.len() - 1]))
            .collect()
    }

    /// The probes that hit exactly this set or, if the flag is set, its complement: whichever takes
    /// fewer instructions.
    pub fn probes(self) -> (Vec<Probe>, bool) {
        let direct = self.direct_probes();
        let inverted = self.complement().direct_probes();
        if instructions(&inverted) < instructions(&direct) {
            (inverted, true)
        } else {
            (direct, false)
        }
    }

    /// A probe for each range, or for each two that differ only in the bit of ASCII case.
    pub fn direct_probes(self) -> Vec<Probe> {
        const CASE: u8 = 0x20;
        let ranges = self.ranges();
        let mut probes = Vec::new();
        for &(low, high) in &ranges {
            let has_twin = low / CASE == high / CASE && ranges.contains(&(low ^ CASE, high ^ CASE));
            if !has_twin {
                probes.push(Probe { fold: 0, low, high });
            } else if low & CASE != 0 {
                probes.push(Probe {
                    fold: CASE,
                    low,
                    high,
                });
            }
        }
        probes
    }
}

fn instructions(probes: &[Probe]) -> usize {
    let of_one = |probe: &Probe| if probe.low == probe.high { 2 } else { 4 };
    probes.iter().map(of_one).sum()
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::default();
        for byte in bytes {
            set.insert(byte);
        }
        set
    }
}
