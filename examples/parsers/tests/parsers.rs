//! The parsers agree on values and on the places of errors.

use lexgen_parser_examples::with_rowan::{self, Kind};
use lexgen_parser_examples::{with_chumsky, with_lalrpop, with_winnow};

#[test]
fn three_parsers_give_the_same_results() {
    for (source, expected) in [
        ("1 + 2 * (3 + 0.5)", Ok(8.0)),
        ("# a\r\n1 # b\r\n+ 2 # c", Ok(3.0)),
        ("1 # a\n2", Err(6..7)),
        ("1 + * 2", Err(4..5)),
        ("1 + é", Err(4..6)),
        ("(1 2)", Err(3..4)),
        ("1 +", Err(3..3)),
    ] {
        assert_eq!(
            with_lalrpop::evaluate(source),
            expected,
            "lalrpop on {source}"
        );
        assert_eq!(
            with_chumsky::evaluate(source),
            expected,
            "chumsky on {source}"
        );
        assert_eq!(
            with_winnow::evaluate(source),
            expected,
            "winnow on {source}"
        );
    }
}

#[test]
fn winnow_gives_spans_in_the_source() {
    assert_eq!(
        with_winnow::evaluate_with_span("# a\n1 + 2 # b"),
        Ok((3.0, 4..9))
    );
}

#[test]
fn a_rowan_tree_loses_nothing() {
    let source = "\u{FEFF}) 1 + (é * (2";
    let tree = with_rowan::parse(source);
    assert_eq!(tree.to_string(), source);
    let group = tree.children().last().unwrap();
    let second = group.children_with_tokens().nth(1).unwrap();
    assert_eq!((group.kind(), second.kind()), (Kind::Group, Kind::Unknown));
}
