//! How named groups are found.

use lexgen_compiler::plan::groups::GroupsPlan;
use lexgen_compiler::plan::groups::cuts::CutPlace;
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
            if to == 0 {
                return None;
            }
            marks(plan, to, text, pos + 1)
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
        marks(plan, 0, b"xxyy", 0).unwrap(),
        [(0, 0), (1, 2), (2, 3), (3, 4)]
    );
    assert_eq!(marks(plan, 0, b"y", 0), None);
}

/// How many of the cuts of `pattern` must read a run. `None` if its groups need the NFA.
fn cuts_that_read(pattern: &str) -> Option<usize> {
    let variant = format!("#[regex({pattern:?})] A {{ a: Option<String>, b: Option<String> }}");
    let built = build("", &variant);
    let (_, GroupsPlan::Cuts(plan)) = &built.plan.groups[0] else {
        return None;
    };
    let reading = plan
        .cuts
        .iter()
        .filter(|cut| matches!(cut.place, CutPlace::AfterRun(_) | CutPlace::BeforeRun(_)));
    Some(reading.count())
}

#[test]
fn the_usual_groups_are_found_by_cuts_that_read_little() {
    for (pattern, expected) in [
        (r#""(?<a>([^"\\]|\\.)*)""#, Some(0)),
        ("0x(?<a>[0-9a-f]+)", Some(0)),
        (r"/\*(?<a>.*?)\*/", Some(0)),
        ("'(?<a>.*)'|<(?<b>.*)>", Some(0)),
        (r"(?<a>\w+)=(?<b>.*)", Some(1)),
        (r"(?<a>\d+)(\.(?<b>\d+))?", Some(1)),
        ("(?<a>.*:)(?<b>[0-9]+)", Some(1)),
        ("(?<a>x+)(?<b>x+)", None),
        ("((?<a>x),)+", None),
        ("x(?<a>y*)?", None),
    ] {
        assert_eq!(cuts_that_read(pattern), expected, "{pattern}");
    }
}
