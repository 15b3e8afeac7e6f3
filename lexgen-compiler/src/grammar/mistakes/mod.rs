//! Warns of patterns that are valid, but that match what their author seldom means.

mod dots;

use automata_core::regex::{Thompson, Unit, is_lazy};
use automata_core::{minimize, subset};
use regex_syntax::ast::{
    Ast, ClassAsciiKind, ClassBracketed, ClassSet, ClassSetItem, ClassSetRange, LiteralKind, Span,
};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

use super::references::{is_definition, own_parts};
use super::{shape, syntax};
use crate::diagnostic::{Diagnostics, Remedy, mark, printable};
use crate::parse::{Allowed, Text};

/// Each alternative of a lazy rule that is checked costs an automaton.
const MOST_ALTERNATIVES: usize = 12;
const MOST_STATES: usize = 2000;

struct Warner<'a> {
    text: &'a Text,
    source: String,
    diagnostics: &'a mut Diagnostics,
}

/// For the tree of any pattern or definition. The definitions that it uses have had their own turn.
pub(super) fn in_syntax(text: &Text, ast: &Ast, diagnostics: &mut Diagnostics) {
    let mut warner = Warner::new(text, diagnostics);
    warner.classes(ast);
    if let Some(dot) = dots::between_digits(ast, false) {
        warner.warn(
            Some(dot),
            "this `.` matches any character, so `1+2` would be one number",
            "write `\\.` to match a point, or `[^\\n]` for any character",
        );
    }
    // Between quotes, as in `'date time'`, spaces are meant.
    let has_quote = warner.source.contains(['\'', '"']);
    if let Some(space) = space_beside_name(ast).filter(|_| !has_quote) {
        warner.warn(
            Some(space),
            "this space must be in the input, since a pattern matches its spaces",
            "remove the spaces, start the pattern with `(?x)` to ignore them, or write `[ ]` to match one",
        );
    }
}

/// For the whole pattern of a rule. `translate` makes such a pattern of a tree.
pub(super) fn in_rule(
    text: &Text,
    ast: &Ast,
    pattern: &Hir,
    allowed: Allowed,
    translate: &dyn Fn(&Ast) -> Option<Hir>,
    diagnostics: &mut Diagnostics,
) {
    if dots::spell_an_operator(ast) {
        let mut warner = Warner::new(text, diagnostics);
        let help = format!(
            "write `#[token(\"{}\")]` to match this text, or `[^\\n]` for any character",
            warner.source
        );
        warner.warn(None, "in a pattern, each `.` matches any character", &help);
    }
    if is_lazy(pattern) {
        if !allowed.shadowed {
            Warner::new(text, diagnostics).idle_alternatives(ast, translate);
        }
    } else if let Some(closer) = overrun_closer(pattern).filter(|_| !allowed.greedy) {
        Warner::new(text, diagnostics).warn(
            None,
            &format!("this runs to the last `{closer}` that it can reach, and takes all that lies between two such tokens"),
            "make the repeat lazy, with `*?` for `*`, or keep the closer out of its class; if this is meant, add `allow_greedy`",
        );
        diagnostics.offer(Remedy::AllowGreedy);
    }
}

impl<'a> Warner<'a> {
    fn new(text: &'a Text, diagnostics: &'a mut Diagnostics) -> Self {
        Self {
            text,
            source: syntax::pattern_text(text),
            diagnostics,
        }
    }

    fn warn(&mut self, place: Option<Span>, message: &str, help: &str) {
        let marks = place.map(|span| mark(&self.source, span.start.offset..span.end.offset));
        let message = message.to_owned() + &marks.unwrap_or_default();
        self.diagnostics.warning(self.text.span, message, help);
    }

    /// The text at `span`. A definition inside a class has spans of its own, at which there may be none.
    fn written(&self, span: Span) -> &str {
        let text = self.source.get(span.start.offset..span.end.offset);
        text.unwrap_or_default()
    }

    fn classes(&mut self, ast: &Ast) {
        if let Ast::ClassBracketed(class) = ast {
            self.posix_class(class);
            self.ranges(class);
        }
        for part in own_parts(ast) {
            self.classes(part);
        }
    }

    fn posix_class(&mut self, class: &ClassBracketed) {
        let written = self.written(class.span);
        let name = written
            .strip_prefix("[:")
            .and_then(|rest| rest.strip_suffix(":]"));
        if name
            .is_some_and(|name| ClassAsciiKind::from_name(name.trim_start_matches('^')).is_some())
        {
            let message =
                format!("outside a class, `{written}` matches a colon or a letter of its name");
            let help = format!("write `[{written}]`");
            self.warn(Some(class.span), &message, &help);
        }
    }

    fn ranges(&mut self, class: &ClassBracketed) {
        let items = match &class.kind {
            ClassSet::Item(ClassSetItem::Union(union)) => &union.items[..],
            ClassSet::Item(item) => std::slice::from_ref(item),
            ClassSet::BinaryOp(_) => return,
        };
        let mut of_signs = Vec::new();
        for item in items {
            let ClassSetItem::Range(range) = item else {
                continue;
            };
            let (low, high) = (range.start.c, range.end.c);
            if spans_both_cases(low, high) && is_verbatim(range) {
                let message =
                    format!("`{low}-{high}` also matches the six signs from `[` to the backquote");
                self.warn(
                    Some(range.span),
                    &message,
                    &format!("write `{low}-Za-{high}`"),
                );
            } else if !low.is_ascii_alphanumeric() || !high.is_ascii_alphanumeric() {
                of_signs.push(range);
            }
        }
        // Whoever writes several ranges of signs has the table of ASCII at hand.
        if let [range] = of_signs[..]
            && is_verbatim(range)
            && is_list_of_signs(range.start.c, range.end.c)
        {
            let (low, high) = (range.start.c, range.end.c);
            let members = String::from_iter(low..=high);
            let message = format!("`{low}-{high}` is a range, which matches each of `{members}`");
            let help = "write `\\-` to match a hyphen, or list the characters that you mean";
            self.warn(Some(range.span), &message, help);
        }
    }

    /// In a lazy rule the first alternative that matches is taken, however short.
    fn idle_alternatives(&mut self, ast: &Ast, translate: &dyn Fn(&Ast) -> Option<Hir>) {
        let mut shortened = ast.clone();
        let Some(choices) =
            first_choices(&mut shortened).filter(|choices| choices.len() <= MOST_ALTERNATIVES)
        else {
            return;
        };
        let places = Vec::from_iter(choices.iter().map(|choice| *choice.span()));
        // The pattern with its first alternative, with its first two, and so on.
        let mut prefixes = Vec::new();
        for _ in &places {
            let Some(pattern) = translate(&shortened) else {
                return;
            };
            prefixes.insert(0, made_lazy(pattern));
            first_choices(&mut shortened).and_then(Vec::pop);
        }
        let starts = minimal_starts(&prefixes).unwrap_or_default();
        for (pair, &place) in starts.windows(2).zip(&places[1..]) {
            if pair[0] == pair[1] {
                self.warn(
                    Some(place),
                    "this alternative can never win: a rule with a lazy repeat takes the first that matches",
                    "move it before the others, or make it a rule of its own",
                );
                self.diagnostics.offer(Remedy::AllowShadowed);
            }
        }
    }
}

/// Whoever writes an end as a number means the range.
fn is_verbatim(range: &ClassSetRange) -> bool {
    let is_number =
        |kind: &LiteralKind| matches!(kind, LiteralKind::HexFixed(_) | LiteralKind::HexBrace(_));
    !is_number(&range.start.kind) && !is_number(&range.end.kind)
}

/// Whether a range may be warned of, unless an end of it is written as a number.
pub fn is_doubtful_range(low: char, high: char) -> bool {
    spans_both_cases(low, high) || is_list_of_signs(low, high)
}

fn spans_both_cases(low: char, high: char) -> bool {
    low.is_ascii_uppercase() && high.is_ascii_lowercase()
}

/// Whether it looks like a list of signs with a hyphen among them. Ranges that begin or end where a block of signs
/// does, as `!-/` and `#-~` do, are meant.
fn is_list_of_signs(low: char, high: char) -> bool {
    let are_signs = low.is_ascii_punctuation() && high.is_ascii_punctuation();
    let is_block = low == '!' || high == '~' || matches!((low, high), (':', '@') | ('[', '`'));
    let has_others = (low..=high).any(|member| member.is_ascii_alphanumeric());
    // People list the hyphen beside the other operators.
    let is_beside_operator = "+*/".contains(low) || high == '+';
    are_signs && !is_block && (is_beside_operator || has_others && "._,".contains(low))
}

/// A bare space with a name on one side, and on the other no plain text that it could belong to.
fn space_beside_name(ast: &Ast) -> Option<Span> {
    if let Ast::Concat(concat) = ast {
        let parts = &concat.asts;
        for (index, space) in parts.iter().enumerate().filter(|(_, part)| is_space(part)) {
            let before = parts[..index].iter().rfind(|part| !is_space(part));
            let after = parts[index..].iter().find(|part| !is_space(part));
            let mut neighbours = before.into_iter().chain(after);
            if neighbours.clone().any(has_name)
                && !neighbours.any(|part| matches!(part, Ast::Literal(_)))
            {
                return Some(*space.span());
            }
        }
    }
    own_parts(ast).iter().find_map(space_beside_name)
}

fn is_space(ast: &Ast) -> bool {
    matches!(ast, Ast::Literal(literal) if literal.c == ' ' && literal.kind == LiteralKind::Verbatim)
}

fn has_name(ast: &Ast) -> bool {
    is_definition(ast) || own_parts(ast).iter().any(has_name)
}

/// The closer of a pattern that is an opener, a greedy repeat of nearly anything, and a closer that the repeat matches.
fn overrun_closer(pattern: &Hir) -> Option<String> {
    let HirKind::Concat(parts) = ungrouped(pattern).kind() else {
        return None;
    };
    let [_, .., middle, last] = &parts[..] else {
        return None;
    };
    let (HirKind::Repetition(repeat), HirKind::Literal(closer)) =
        (ungrouped(middle).kind(), last.kind())
    else {
        return None;
    };
    let closer = String::from_utf8_lossy(&closer.0);
    let mut needed = ClassUnicode::new([ClassUnicodeRange::new(' ', '~')]);
    needed.union(&shape::characters(last));
    needed.difference(&single_characters(&repeat.sub));
    let is_delimiter = !closer.chars().all(char::is_alphanumeric);
    let overruns = is_delimiter && repeat.max.is_none() && needed.ranges().is_empty();
    overruns.then(|| printable(&closer))
}

fn ungrouped(pattern: &Hir) -> &Hir {
    match pattern.kind() {
        HirKind::Capture(group) if !shape::is_look_around(pattern) => ungrouped(&group.sub),
        _ => pattern,
    }
}

/// The characters that are each a whole match of `pattern`, by one of its alternatives.
fn single_characters(pattern: &Hir) -> ClassUnicode {
    let mut all = ClassUnicode::empty();
    match ungrouped(pattern).kind() {
        HirKind::Alternation(choices) => {
            for choice in choices {
                all.union(&single_characters(choice));
            }
        }
        _ if shape::one_character(pattern).is_some() => all = shape::characters(pattern),
        _ => {}
    }
    all
}

/// The alternatives of the first choice that is outside any repeat, look-around and definition.
fn first_choices(ast: &mut Ast) -> Option<&mut Vec<Ast>> {
    if is_definition(ast) {
        return None;
    }
    match ast {
        Ast::Alternation(choices) => Some(&mut choices.asts),
        Ast::Group(group) if group.capture_index() != Some(0) => first_choices(&mut group.ast),
        Ast::Concat(parts) => parts.asts.iter_mut().find_map(first_choices),
        _ => None,
    }
}

/// The same matches, preferred as in a lazy rule even if it has no lazy repeat left.
fn made_lazy(pattern: Hir) -> Hir {
    let never = Hir::repetition(Repetition {
        min: 0,
        max: Some(1),
        greedy: false,
        sub: Box::new(Hir::fail()),
    });
    Hir::concat(vec![pattern, never])
}

/// The start state of each pattern in one minimal DFA, unless that is large.
fn minimal_starts(patterns: &[Hir]) -> Option<Vec<u32>> {
    let is_text = patterns
        .iter()
        .all(|pattern| pattern.properties().is_utf8());
    let mut thompson = Thompson::new(if is_text { Unit::Char } else { Unit::Byte }, MOST_STATES);
    for pattern in patterns {
        let entry = thompson.add_pattern(pattern, 0).ok()?;
        thompson.add_start(&[entry]);
    }
    let subsets = subset::determinize(&thompson.finish().ok()?.nfa, MOST_STATES).ok()?;
    Some(minimize::minimal(subsets.dfa()).starts()[..patterns.len()].to_vec())
}
