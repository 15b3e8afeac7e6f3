//! Runs calls: of flex's functions, of the file's own, and of those that report an error. Any other is taken to leave the
//! scanner alone.

use super::declarations::STEERING;
use super::run::{End, Jump, Run, Step, Value};
use super::tokens::{CKind, CToken};
use crate::spec::Move;

/// Words of a message that is printed for an error.
const COMPLAINTS: [&str; 9] = [
    "error",
    "illegal",
    "invalid",
    "unknown",
    "unrecogni",
    "unexpected",
    "unterminated",
    "mysterious",
    "bad ",
];

pub(super) fn has_any(text: &str, parts: &[&str]) -> bool {
    let text = text.to_lowercase();
    parts.iter().any(|part| text.contains(part))
}

/// Whether `tokens` start with a call that reports an error.
pub(super) fn is_report(tokens: &[CToken]) -> bool {
    let [name, next, ..] = tokens else {
        return false;
    };
    let statement = || tokens.iter().take_while(|token| token.text != ";");
    let prints = next.text == "(" && ["printf", "fprintf", "puts", "fputs"].contains(&&*name.text)
        || next.text == "<<" && ["cout", "cerr"].contains(&&*name.text);
    if prints {
        return statement()
            .any(|token| token.kind == CKind::String && has_any(&token.text, &COMPLAINTS));
    }
    name.kind == CKind::Name
        && next.text == "("
        && has_any(&name.text, &["error", "fatal"])
        && name.text != "ferror"
}

impl<'a> Run<'a> {
    pub(super) fn report(&mut self, code: &[CToken]) {
        let texts = code.iter().filter(|token| token.kind == CKind::String);
        let message = texts
            .map(|text| &text.text[1..text.text.len() - 1])
            .max_by_key(|text| text.len());
        self.path
            .report
            .get_or_insert_with(|| message.unwrap_or_default().to_owned());
    }

    pub(super) fn call(
        &mut self,
        code: &'a [CToken],
        name: &'a CToken,
        is_qualified: bool,
        arguments: &[&'a [CToken]],
    ) -> Step<Value> {
        let declarations = self.scanner.declarations;
        let functions = declarations.functions.get(&name.text);
        if STEERING.contains(&&*name.text) && functions.is_none() {
            self.check_macro(code, name);
            return self.steer(code, &name.text, arguments);
        }
        self.check_macro(code, name);
        self.has_allocated |= name.text.ends_with("alloc");
        let values = arguments
            .iter()
            .map(|argument| self.value(argument))
            .collect::<Step<Vec<_>>>()?;
        if is_report(
            &code[code
                .iter()
                .position(|token| std::ptr::eq(token, name))
                .unwrap_or(0)..],
        ) {
            self.report(code);
        }
        match (&*name.text, &values[..], functions.map(Vec::as_slice)) {
            (_, _, Some([function])) if self.calls.iter().all(|call| call.text != name.text) => {
                let is_wanted = declarations.steers(&name.text)
                    || self.touches_counter(&name.text)
                    || self.wants_value;
                if !is_wanted {
                    self.forget(&function.body);
                    return Ok(Value::Unknown);
                }
                let parameters = function.parameters.iter().cloned();
                let hidden =
                    Vec::from_iter(parameters.zip(values).map(|(name, value)| {
                        (self.path.variables.insert(name.clone(), value), name)
                    }));
                self.calls.push(name);
                let result = self.block(&function.body);
                self.calls.pop();
                if !matches!(result, Err(Jump::End(_))) {
                    for (value, name) in hidden {
                        self.path.variables.remove(&name);
                        self.path.variables.extend(value.map(|value| (name, value)));
                    }
                }
                match result {
                    Err(Jump::Return(value)) => Ok(value),
                    Err(Jump::End(end)) => Err(Jump::End(end)),
                    _ => Ok(Value::Unknown),
                }
            }
            (_, _, Some(_)) if declarations.steers(&name.text) => {
                self.problem(
                    code,
                    &format!("`{}` reads input or changes the start condition", name.text),
                );
                Ok(Value::Unknown)
            }
            ("assert", [Value::Number(0)], _) => self.steer(code, "abort", arguments),
            ("int" | "char", [value], _) => Ok(value.clone()),
            ("strlen", [Value::Match], _) => Ok(self.length()),
            (
                "strcmp",
                [Value::Match, Value::Text(other)] | [Value::Text(other), Value::Match],
                _,
            ) if !other.contains('\\') => Ok(match self.text() {
                Some(text) => Value::Number(text.cmp(other.as_bytes()) as i64),
                None if self.given.is_other_text => Value::Number(1),
                None => Value::Unknown,
            }),
            // Bison's C++ parsers make the token `NAME` by a call of `make_NAME`.
            (name, _, None) => match name.strip_prefix("make_") {
                Some(token) if is_qualified || !token.contains(char::is_lowercase) => {
                    Ok(Value::Name(token.to_owned()))
                }
                _ => Ok(Value::Unknown),
            },
            _ => Ok(Value::Unknown),
        }
    }

    /// One of flex's own functions, or one that ends the program.
    pub(super) fn steer(
        &mut self,
        code: &'a [CToken],
        name: &str,
        arguments: &[&'a [CToken]],
    ) -> Step<Value> {
        let argument = self.value(arguments[0])?;
        let number = self.number(&argument);
        let condition = number
            .and_then(|number| usize::try_from(number).ok())
            .filter(|&own| own < self.scanner.conditions.len());
        match (name, condition, number) {
            ("BEGIN", Some(condition), _) => self.path.moves.push(Move::Switch(condition)),
            ("yy_push_state", Some(condition), _) => self.path.moves.push(Move::Push(condition)),
            ("BEGIN" | "yy_push_state", ..) => {
                self.problem(code, "the start condition depends on code")
            }
            ("yy_pop_state", ..) => self.path.moves.push(Move::Pop),
            ("yyterminate", ..) => return Err(Jump::End(End::Return(Value::Number(0)))),
            ("exit" | "abort" | "throw" | "longjmp" | "YY_FATAL_ERROR", ..) => {
                self.report(code);
                return Err(Jump::End(End::Exit));
            }
            ("yymore", ..) => self.path.more = true,
            ("yyless", ..)
                if self.path.less.is_none()
                    && (number.is_some() || matches!(argument, Value::Length(_))) =>
            {
                self.path.less = Some(number.map_or(argument, Value::Number));
            }
            ("unput", _, Some(byte)) if self.read > 0 => self.path.unread.push(byte),
            ("input" | "yyinput", ..) => {
                if let Some(byte) = self.path.unread.pop() {
                    return Ok(Value::Number(byte));
                }
                let Some(&byte) = self.given.input.get(self.read) else {
                    let calls = self.calls.iter().copied().chain([&code[0]]);
                    return Err(Jump::End(End::Wait(
                        calls.map(|call| std::ptr::from_ref(call).addr()).collect(),
                    )));
                };
                self.read += 1;
                return Ok(Value::Number(byte));
            }
            _ => self.problem(code, &format!("`{name}` is not run")),
        }
        Ok(Value::Unknown)
    }
}
