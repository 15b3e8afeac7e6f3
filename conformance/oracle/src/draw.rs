//! Draws a whole grammar, one feature after another.

use crate::spec::{Callback, Spec};
use crate::{errors, gathering, layout, random, values};

impl Spec {
    /// A grammar drawn from `seed`. A `classic` one keeps to what logos and lexgen treat alike.
    pub fn random(seed: u64, classic: bool) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut spec = random::grammar(&mut rng, classic);
        if !classic {
            random::add_context(&mut rng, &mut spec);
            errors::add(&mut rng, &mut spec);
        }
        spec
    }

    /// [`random`](Self::random), with callbacks of every kind, fields, named groups and shared variants.
    pub fn random_with_actions(seed: u64, classic: bool) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut spec = random::grammar(&mut rng, classic);
        random::add_actions(&mut rng, &mut spec, classic);
        if !classic {
            let spare = (seed % 4 == 3).then(|| gathering::add_spare_rules(&mut spec));
            let newline = (seed % 5 == 2).then(|| layout::add_newline(&mut rng, &mut spec));
            random::add_context(&mut rng, &mut spec);
            errors::add(&mut rng, &mut spec);
            errors::add_toggles(&mut rng, &mut spec);
            values::add(&mut rng, &mut spec);
            random::add_extras(&mut rng, &mut spec);
            spec.has_kinds = seed % 3 == 1;
            if let Some(newline) = newline {
                layout::add(&mut rng, &mut spec, newline);
            }
            if let Some(first) = spare {
                gathering::add(&mut rng, &mut spec, first);
            }
        }
        spec
    }

    /// Another of [`random_with_actions`](Self::random_with_actions), whose enum borrows nothing, and whose
    /// callbacks keep their source.
    pub fn random_for_edits(seed: u64) -> Self {
        let mut spec = Self::random_with_actions(!seed, false);
        spec.owns_text = true;
        for rule in &mut spec.rules {
            rule.callback
                .take_if(|callback| *callback == Callback::Replace);
        }
        spec
    }
}
