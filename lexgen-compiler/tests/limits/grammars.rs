//! A grammar of any size for each of the derive's limits. The benchmarks time the same ones.

/// The inside of an enum's `#[lexer(…)]`, and its variants.
pub struct Grammar {
    pub options: String,
    pub variants: String,
}

pub struct Limit {
    pub name: &'static str,
    /// The greatest size that fits.
    pub most: usize,
    /// A part of the message that refuses one more.
    pub cause: &'static str,
    pub grammar: fn(usize) -> Grammar,
}

pub const LIMITS: [Limit; 11] = [
    Limit {
        name: "nesting",
        most: 250,
        cause: "more than 250 deep",
        grammar: |depth| one_rule("", &nested("(", ")", depth)),
    },
    Limit {
        name: "nesting, raised",
        most: 1000,
        cause: "more than 1000 deep",
        grammar: |depth| one_rule("nesting = 1000", &nested("(", ")", depth)),
    },
    Limit {
        name: "repeat",
        most: 2000,
        cause: "above the limit of 2000",
        grammar: |count| one_rule("", &format!(r"\pL{{1,{count}}}")),
    },
    Limit {
        name: "NFA states",
        most: 250_000,
        cause: "NFA too large for the limit of 250000",
        grammar: unreached_states,
    },
    Limit {
        name: "DFA states",
        most: 25_000,
        cause: "DFA too large for the limit of 25000",
        grammar: |states| chain("", states),
    },
    Limit {
        name: "DFA states, raised",
        most: 65_000,
        cause: "more than 65000 states",
        grammar: |states| chain("dfa_states = 70000", states),
    },
    Limit {
        name: "modes",
        most: 256,
        cause: "more than 256 modes",
        grammar: modes,
    },
    Limit {
        name: "rules",
        most: 32_500,
        cause: "more than 32500 rules",
        grammar: rules,
    },
    Limit {
        name: "variants",
        most: 65_000,
        cause: "more than 65000 variants",
        grammar: |count| variants(count, ""),
    },
    Limit {
        name: "variants and rules with code",
        most: 65_000,
        cause: "more than 65000 variants and rules together",
        grammar: |count| variants(count - 1, ", |_| ()"),
    },
    Limit {
        name: "NFA states × groups",
        most: 16_000,
        cause: "too large to fill fields",
        grammar: groups,
    },
];

pub fn one_rule(limits: &str, pattern: &str) -> Grammar {
    Grammar {
        options: format!("limits({limits})"),
        variants: format!("#[regex({pattern:?})] A"),
    }
}

pub fn nested(open: &str, close: &str, depth: usize) -> String {
    format!("{}a{}", open.repeat(depth), close.repeat(depth))
}

/// No text reaches most of them, so the DFA stays small.
fn unreached_states(states: usize) -> Grammar {
    one_rule(
        "repeat = 300000",
        &format!(r"a|\P{{any}}b{{{}}}", states - 6),
    )
}

fn chain(limits: &str, states: usize) -> Grammar {
    one_rule(
        &format!("repeat = 70000, {limits}"),
        &format!("a{{{}}}", states - 1),
    )
}

fn modes(count: usize) -> Grammar {
    let modes = Vec::from_iter((0..count).map(|number| format!("M{number}")));
    let variant = |mode| format!("#[token(\"a\", mode = {mode}, push = M0)] {mode},");
    Grammar {
        options: format!("modes({})", modes.join(", ")),
        variants: modes.iter().map(variant).collect(),
    }
}

/// rustc takes only so many attributes on a variant, and its time is quadratic in the variants.
fn rules(count: usize) -> Grammar {
    const RULES_A_VARIANT: usize = 50;
    let mut variants = String::new();
    for number in 1..count {
        variants += &format!("#[token(\"k{number}\")] ");
        if number.is_multiple_of(RULES_A_VARIANT) {
            variants += &format!("K{number},\n");
        }
    }
    variants += "Last, #[regex(\"[a-z0-9]+\")] Name";
    Grammar {
        options: String::new(),
        variants,
    }
}

fn variants(count: usize, options: &str) -> Grammar {
    let idle = String::from_iter((1..count).map(|number| format!("V{number},")));
    Grammar {
        options: String::new(),
        variants: format!("{idle} #[token(\"a\"{options})] Last"),
    }
}

fn groups(cells: usize) -> Grammar {
    let pattern = format!("(?<x>a{{{}}})(?<y>b)", cells.div_ceil(2) - 7);
    let mut grammar = one_rule("repeat = 9000", &pattern);
    grammar.variants += "{ x: String, y: String }";
    grammar
}
