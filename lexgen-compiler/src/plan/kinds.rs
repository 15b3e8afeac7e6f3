//! What the enum of kinds says of each variant.

use syn::ext::IdentExt;

use crate::diagnostic::printable;
use crate::parse::Declaration;

pub struct Kind<'a> {
    /// Its fixed spellings, each once.
    pub texts: Vec<&'a str>,
    /// What a message calls it. It has no control character.
    pub description: String,
    pub is_trivia: bool,
}

/// A kind for each variant.
pub fn kinds(declaration: &Declaration) -> Vec<Kind<'_>> {
    let mut all_texts = vec![Vec::new(); declaration.variants.len()];
    for rule in &declaration.rules {
        if let (Some(variant), Some(text)) = (rule.variant, rule.fixed_text())
            && !all_texts[variant].contains(&text)
        {
            all_texts[variant].push(text);
        }
    }
    let trivia = &declaration.options.trivia;
    let mut kinds = Vec::new();
    for (variant, texts) in declaration.variants.iter().zip(all_texts) {
        let name = variant.name.unraw();
        let description = match (&variant.description, texts.first()) {
            (Some(description), _) => description.value(),
            (None, Some(text)) => format!("`{text}`"),
            (None, None) => lower_case_words(&name.to_string()),
        };
        kinds.push(Kind {
            texts,
            description: printable(&description),
            is_trivia: trivia.iter().any(|listed| listed.unraw() == name),
        });
    }
    kinds
}

/// `LineComment` and `LINE_COMMENT` become `line comment`, and `HTTPMethod` becomes `http method`.
fn lower_case_words(name: &str) -> String {
    let mut words = Vec::new();
    for part in name.split('_').filter(|part| !part.is_empty()) {
        let characters = Vec::from_iter(part.chars());
        let mut word = String::new();
        for (index, character) in characters.iter().enumerate() {
            let follows_lower = index > 0 && characters[index - 1].is_lowercase();
            let precedes_lower = characters
                .get(index + 1)
                .is_some_and(|next| next.is_lowercase());
            if index > 0 && character.is_uppercase() && (follows_lower || precedes_lower) {
                words.push(std::mem::take(&mut word));
            }
            word.extend(character.to_lowercase());
        }
        words.push(word);
    }
    if words.is_empty() {
        return name.to_owned();
    }
    words.join(" ")
}
