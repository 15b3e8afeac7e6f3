//! Chooses between the lanes and the scanner, by the clock.
//!
//! Lanes cost about the same for any text. The scanner costs what its branches do, so it wins on long
//! strings and on regular data, and no count of tokens can tell how regular the data is. Each block is
//! therefore timed. The cheaper engine gets the next, and the other is tried again now and then. The
//! tokens are the same either way.

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use core::time::Duration;

/// A try is this many blocks. The first finds the caches and the branch predictor cold, and is not timed.
const TRY: u32 = 4;

/// A [`Pace`] between calls. Threads may overwrite each other's figures, which does no harm.
#[derive(Debug)]
pub(crate) struct Shared([AtomicU32; 4]);

impl Shared {
    pub(crate) const fn new() -> Self {
        Self([const { AtomicU32::new(0) }; 4])
    }
}

#[derive(Default)]
pub(crate) struct Pace {
    /// Nanoseconds for 1,024 bytes by the scanner and by the lanes, or 0 before the first try.
    costs: [u32; 2],
    /// The index in `costs` of the engine in use.
    engine: u32,
    /// The blocks that it has had in a row.
    streak: u32,
}

impl Pace {
    pub(crate) fn load(shared: &Shared) -> Self {
        let [scanner, lanes, engine, streak] =
            shared.0.each_ref().map(|figure| figure.load(Relaxed));
        Self {
            costs: [scanner, lanes],
            engine,
            streak,
        }
    }

    pub(crate) fn store(&self, shared: &Shared) {
        let figures = [self.costs[0], self.costs[1], self.engine, self.streak];
        shared
            .0
            .iter()
            .zip(figures)
            .for_each(|(slot, figure)| slot.store(figure, Relaxed));
    }

    pub(crate) fn wants_lanes(&self) -> bool {
        self.engine == 1
    }

    /// Takes the time of a block, and chooses the engine for the next.
    pub(crate) fn record(&mut self, bytes: usize, time: Duration) {
        let sample = (time.as_nanos() as u64).saturating_mul(1024) / bytes.max(1) as u64;
        let (sample, engine) = (
            sample.clamp(1, 1 << 24) as u32,
            usize::from(self.wants_lanes()),
        );
        let (own, other) = (self.costs[engine], self.costs[1 - engine]);
        self.streak += 1;
        // An old figure soon gives way to a try. After that, a block that an interrupt or a page fault
        // made slow must not count for much.
        let own = match self.streak {
            1 => own,
            2 => sample,
            ..=TRY => own.midpoint(sample.min(2 * own)),
            _ => (15 * own + sample.min(2 * own)).div_ceil(16),
        };
        self.costs[engine] = own;
        // Tries are spaced so that they waste about one part in a hundred.
        let patience = (u64::from(100 * TRY) * u64::from(other.saturating_sub(own))
            / u64::from(own.max(1)))
        .clamp(32, 500);
        if self.streak >= TRY && (other < own || u64::from(self.streak) >= patience) {
            (self.engine, self.streak) = (u32::from(!self.wants_lanes()), 0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The share of 2,000 blocks that go to the lanes, given what a block costs by each engine.
    fn share(pace: &mut Pace, costs: [u64; 2]) -> f64 {
        let by_lanes = (0..2000).filter(|_| {
            let by_lanes = pace.wants_lanes();
            pace.record(8192, Duration::from_nanos(costs[usize::from(by_lanes)]));
            by_lanes
        });
        by_lanes.count() as f64 / 2000.0
    }

    #[test]
    fn the_cheaper_engine_gets_nearly_all_blocks_and_a_change_is_noticed() {
        let mut pace = Pace::default();
        assert!(share(&mut pace, [9000, 5000]) > 0.97);
        assert!(share(&mut pace, [2000, 5000]) < 0.2);
        assert!(share(&mut pace, [2000, 5000]) < 0.02);
        assert!(share(&mut pace, [9000, 5000]) > 0.95);
    }
}
