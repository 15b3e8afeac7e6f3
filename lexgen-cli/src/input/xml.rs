//! An XML document as a tree of elements, which is all that JFLAP's files need.

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

/// Far more than any automaton needs. A tree is dropped by recursion.
const MOST_DEPTH: usize = 100;

#[derive(Default)]
pub struct Element {
    pub name: String,
    /// The text directly inside it.
    pub text: String,
    /// Where it starts in the document, in bytes.
    pub offset: usize,
    attributes: Vec<(String, String)>,
    children: Vec<Element>,
}

pub struct Fault {
    pub offset: usize,
    pub cause: String,
}

impl Element {
    /// The root of a document.
    pub fn parse(document: &str) -> Result<Self, Fault> {
        let mut reader = Reader::from_str(document);
        reader.config_mut().expand_empty_elements = true;
        let mut ancestors = Vec::new();
        let mut current = Self::default();
        loop {
            let offset = reader.buffer_position() as usize;
            let fault = |cause: String| Fault {
                offset,
                cause: format!("this is not well-formed XML: {cause}"),
            };
            match reader
                .read_event()
                .map_err(|error| fault(error.to_string()))?
            {
                Event::Start(tag) => {
                    let child =
                        Self::open(&tag, offset).map_err(|error| fault(error.to_string()))?;
                    if ancestors.len() == MOST_DEPTH {
                        return Err(
                            child.fault(format!("elements nest past the limit of {MOST_DEPTH}"))
                        );
                    }
                    ancestors.push(std::mem::replace(&mut current, child));
                }
                Event::End(_) => {
                    let parent = ancestors.pop().expect("the reader matches end tags");
                    let child = std::mem::replace(&mut current, parent);
                    current.children.push(child);
                }
                Event::Text(text) => current.text += &text.xml10_content(),
                Event::CData(text) => current.text += &text.xml10_content(),
                Event::GeneralRef(reference) => {
                    current.text += &resolve(&reference).map_err(fault)?
                }
                Event::Eof if !ancestors.is_empty() => {
                    return Err(fault(format!("it ends inside `<{}>`", current.name)));
                }
                Event::Eof if current.children.len() == 1 => return Ok(current.children.remove(0)),
                Event::Eof => return Err(fault("it must have one outermost element".to_owned())),
                _ => {}
            }
        }
    }

    fn open(tag: &BytesStart<'_>, offset: usize) -> quick_xml::Result<Self> {
        let mut attributes = Vec::new();
        for attribute in tag.attributes() {
            let attribute = attribute?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
            attributes.push((attribute.key.to_string(), value.into_owned()));
        }
        Ok(Self {
            name: tag.name().to_string(),
            offset,
            attributes,
            ..Self::default()
        })
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        let (_, value) = self.attributes.iter().find(|(key, _)| key == name)?;
        Some(value)
    }

    pub fn children<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub fn child<'a>(&'a self, name: &'a str) -> Option<&'a Self> {
        self.children(name).next()
    }

    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault {
            offset: self.offset,
            cause: cause.into(),
        }
    }
}

/// The text of `&#13;` or `&amp;`. Entities that a document declares are not expanded.
fn resolve(reference: &BytesRef<'_>) -> Result<String, String> {
    let name: &str = reference;
    match (
        reference.resolve_char_ref(),
        resolve_predefined_entity(name),
    ) {
        (Ok(Some(character)), _) => Ok(character.into()),
        (_, Some(text)) => Ok(text.to_owned()),
        _ => Err(format!("`&{name};` has no meaning")),
    }
}
