//! Reads JSON as strictly as the released types do, by the OpenAPI document that was generated from
//! them.

use serde_json::Value;

use crate::support::cli::read_json;
use crate::support::project_root;

/// The types of protocol 1.
pub struct ReleasedTypes(Value);

impl ReleasedTypes {
    pub fn load() -> Self {
        Self(
            read_json(&project_root().join("tests/stored/1/openapi.json"))["components"]["schemas"]
                .take(),
        )
    }

    /// As serde does, it passes over unknown fields, and fails on an unknown word, a missing field
    /// or a wrong type.
    pub fn read(&self, name: &str, json: &Value) -> Result<(), String> {
        assert!(self.0[name].is_object(), "{name}");
        self.check(&self.0[name], json)
    }

    fn check(&self, schema: &Value, json: &Value) -> Result<(), String> {
        let list = |key: &str| schema[key].as_array().into_iter().flatten();
        if let Some(reference) = schema["$ref"].as_str() {
            return self.read(reference.rsplit('/').next().unwrap(), json);
        }
        list("allOf").try_for_each(|part| self.check(part, json))?;
        if schema["oneOf"].is_array()
            && !list("oneOf").any(|variant| self.check(variant, json).is_ok())
        {
            return Err(format!("no variant fits {json}"));
        }
        if schema["enum"].is_array() && !list("enum").any(|word| word == json) {
            return Err(format!("unknown variant {json}"));
        }
        let mut types = list("type")
            .chain([&schema["type"]])
            .filter_map(Value::as_str)
            .peekable();
        if types.peek().is_some() && !types.any(|name| is_of_type(json, name)) {
            return Err(format!("{json} is no {}", schema["type"]));
        }
        json.as_array()
            .into_iter()
            .flatten()
            .try_for_each(|item| self.check(&schema["items"], item))?;
        let Some(fields) = json.as_object() else {
            return Ok(());
        };
        if let Some(missing) =
            list("required").find(|name| !fields.contains_key(name.as_str().unwrap()))
        {
            return Err(format!("missing field {missing}"));
        }
        fields.iter().try_for_each(|(name, value)| {
            self.check(&schema["propertyNames"], &name.as_str().into())?;
            self.check(
                schema["properties"]
                    .get(name)
                    .unwrap_or(&schema["additionalProperties"]),
                value,
            )
        })
    }
}

fn is_of_type(json: &Value, name: &str) -> bool {
    match name {
        "null" => json.is_null(),
        "boolean" => json.is_boolean(),
        "integer" => json.is_i64(),
        "number" => json.is_number(),
        "string" => json.is_string(),
        "array" => json.is_array(),
        _ => json.is_object(),
    }
}
