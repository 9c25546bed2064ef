//! A strict reader of small XML documents.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

/// An element, without its text. Names keep their prefixes.
pub struct Element {
    pub name: String,
    pub attributes: BTreeMap<String, String>,
    pub children: Vec<Element>,
}

impl Element {
    fn from_tag(tag: &BytesStart) -> Result<Self> {
        let mut attributes = BTreeMap::new();
        for attribute in tag.attributes() {
            let attribute = attribute?;
            ensure!(
                !attribute.value.contains('<'),
                "the value of {} has a bare <",
                attribute.key.0
            );
            let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
            attributes.insert(attribute.key.0.to_owned(), value.into_owned());
        }
        Ok(Self {
            name: tag.name().0.to_owned(),
            attributes,
            children: Vec::new(),
        })
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.get(name).map(String::as_str)
    }

    pub fn children_named(&self, name: &str) -> Vec<&Element> {
        self.children
            .iter()
            .filter(|child| child.name == name)
            .collect()
    }
}

/// The root element of a well-formed document.
pub fn parse(document: &str) -> Result<Element> {
    let mut reader = Reader::from_str(document);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_comments = true;
    let mut open = Vec::<Element>::new();
    let mut root = None;
    loop {
        match reader.read_event()? {
            Event::Start(tag) => {
                ensure!(root.is_none(), "it has a second root element");
                open.push(Element::from_tag(&tag)?);
            }
            Event::End(_) => {
                let element = open.pop().context("an element is closed twice")?;
                match open.last_mut() {
                    Some(parent) => parent.children.push(element),
                    None => root = Some(element),
                }
            }
            Event::Text(text) if open.is_empty() => {
                ensure!(
                    text.xml10_content().trim().is_empty(),
                    "it has text outside its root element"
                );
            }
            Event::GeneralRef(name) => {
                quick_xml::escape::unescape(&format!("&{};", name.xml10_content()))?;
            }
            Event::Eof => break,
            _ => {}
        }
    }
    if let Some(element) = open.last() {
        bail!("<{}> is never closed", element.name);
    }
    root.context("it has no element")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_document_that_is_not_well_formed_is_refused() {
        let root =
            parse(r#"<?xml version="1.0"?><!-- note --><a b="c &amp; d"><e/>&lt;</a>"#).unwrap();
        assert_eq!(root.attribute("b"), Some("c & d"));
        assert_eq!(root.children_named("e").len(), 1);

        let broken = [
            "",
            "<a>",
            "<a></b>",
            "<a/></a>",
            "<a/><a/>",
            "<a/>text",
            "<a b=c/>",
            r#"<a b="1" b="2"/>"#,
            r#"<a b="<"/>"#,
            r#"<a b="&unknown;"/>"#,
            "<a>this & that</a>",
            "<a>&unknown;</a>",
            "<a><!-- a -- b --></a>",
        ];
        for document in broken {
            assert!(parse(document).is_err(), "{document}");
        }
    }
}
