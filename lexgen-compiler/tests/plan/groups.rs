//! How named groups are found.

use lexgen_compiler::plan::groups::GroupsPlan;
use lexgen_compiler::plan::groups::cuts::Place;
use lexgen_compiler::plan::groups::nfa::{GroupsNfa, Node};

use crate::build;

/// The marks of the first path through `plan` that reads all of `text`, by backtracking.
fn marks(plan: &GroupsNfa, node: u16, text: &[u8], pos: usize) -> Option<Vec<(usize, usize)>> {
    match &plan.nodes[usize::from(node)] {
        Node::Match => (pos == text.len()).then(Vec::new),
        Node::Fork(choices) => choices.iter().find_map(|&to| marks(plan, to, text, pos)),
        Node::Mark(slot, to) => Some([vec![(*slot, pos)], marks(plan, *to, text, pos)?].concat()),
        Node::Check(_, to) | Node::LookAhead(_, to) => {
            marks(plan, *to, text, pos).filter(|_| pos == text.len())
        }
        Node::Take(row) => {
            let class = plan.alphabet.class_of((*text.get(pos)?).into()) as usize;
            let to = plan.targets[usize::from(*row) * plan.alphabet.class_count() + class];
            (to != 0).then(|| marks(plan, to, text, pos + 1))?
        }
    }
}

#[test]
fn a_groups_plan_finds_its_groups() {
    let built = build(
        "",
        r#"#[regex("(?<a>x+)(?:$|y)(?<b>y*)(?=!)")] A { a: String, b: String }"#,
    );
    let GroupsPlan::Nfa(plan) = &built.plan.groups[0].1 else {
        panic!("the cut between `y` and `b` is not forced")
    };
    assert_eq!(
        [&b"xxyy"[..], b"y"].map(|text| marks(plan, 0, text, 0)),
        [Some(vec![(0, 0), (1, 2), (2, 3), (3, 4)]), None]
    );
}

#[test]
fn the_usual_groups_are_found_by_cuts_that_read_little() {
    let runs = |pattern: &str| {
        let built = build(
            "",
            &format!("#[regex({pattern:?})] A {{ a: Option<String>, b: Option<String> }}"),
        );
        let GroupsPlan::Cuts(plan) = &built.plan.groups[0].1 else {
            return None;
        };
        Some(
            plan.cuts
                .iter()
                .filter(|cut| matches!(cut.place, Place::AfterRun(_) | Place::BeforeRun(_)))
                .count(),
        )
    };
    let no_reading = [
        r#""(?<a>([^"\\]|\\.)*)""#,
        "0x(?<a>[0-9a-f]+)",
        r"/\*(?<a>.*?)\*/",
        "'(?<a>.*)'|<(?<b>.*)>",
    ];
    assert_eq!(no_reading.map(runs), [Some(0); 4]);
    assert_eq!(
        [
            r"(?<a>\w+)=(?<b>.*)",
            r"(?<a>\d+)(\.(?<b>\d+))?",
            "(?<a>.*:)(?<b>[0-9]+)"
        ]
        .map(runs),
        [Some(1); 3]
    );
    assert_eq!(
        ["(?<a>x+)(?<b>x+)", "((?<a>x),)+", "x(?<a>y*)?"].map(runs),
        [None; 3]
    );
}
