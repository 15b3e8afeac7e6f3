//! Makes a program in the toy language, since no one has written a large one.

use fastrand::Rng;

const NAMES: [&str; 14] = [
    "i",
    "n",
    "x",
    "count",
    "total",
    "index",
    "result",
    "left",
    "right",
    "is_done",
    "next_value",
    "line_number",
    "remaining",
    "buffer_length",
];
const TEXTS: [&str; 5] = [
    "done",
    "the total is",
    "cannot read the file",
    r"a\tb\n",
    "",
];
const OPERATORS: [&str; 9] = ["+", "+", "-", "*", "/", "%", "<", "==", ">="];

/// Functions that come to about `len` bytes.
pub fn program(seed: u64, len: usize) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut text = String::new();
    while text.len() < len {
        let [function, first, second] = [(); 3].map(|()| pick(&mut rng, &NAMES));
        let body = block(&mut rng, 1);
        text += &format!("/* Works out {function} from {first} and {second}. */\n");
        text += &format!("fn find_{function}({first}, {second}) {body}\n\n");
    }
    text
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn block(rng: &mut Rng, depth: usize) -> String {
    let mut text = "{\n".to_owned();
    for _ in 0..rng.usize(1..7) {
        let name = pick(rng, &NAMES);
        let value = expression(rng, 2);
        let statement = match rng.u8(if depth < 4 { 0..12 } else { 3..12 }) {
            0 => format!("if {value} {}", block(rng, depth + 1)),
            1 => format!(
                "if {value} {} else {}",
                block(rng, depth + 1),
                block(rng, depth + 1)
            ),
            2 => format!("while {value} {}", block(rng, depth + 1)),
            3..6 => format!("let {name} = {value};"),
            6..9 => format!("{name} = {value};"),
            9 => format!("print \"{}\", {value};", pick(rng, &TEXTS)),
            10 => format!("return {value};"),
            _ => format!("// The next line needs {name} to be up to date."),
        };
        text += &format!("{}{statement}\n", "    ".repeat(depth));
    }
    text + &"    ".repeat(depth - 1) + "}"
}

fn expression(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(if depth > 0 { 0..14 } else { 5..14 }) {
        0..5 => {
            let [left, right] = [(); 2].map(|()| expression(rng, depth - 1));
            match rng.u8(..5) {
                0 => format!("find_{}({left}, {right})", pick(rng, &NAMES)),
                1 => format!("({left} {} {right})", pick(rng, &OPERATORS)),
                _ => format!("{left} {} {right}", pick(rng, &OPERATORS)),
            }
        }
        5..11 => pick(rng, &NAMES).to_owned(),
        11 | 12 => rng.u32(..12).to_string(),
        _ => pick(
            rng,
            &["true", "false", "100", "4096", "-1", "0xff", "65535"],
        )
        .to_owned(),
    }
}
