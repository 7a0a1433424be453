//! The stored form of owned tokens, which is what serde's derive would make.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, DeserializeSeed, EnumAccess, IgnoredAny, MapAccess, SeqAccess, VariantAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::owned::{Kept, OwnedList, OwnedToken};
use super::{Highlight, Value};

const FIELDS: &[&str] = &["kind", "text", "start", "trivia", "error", "class", "value"];

/// An integer is `negative` or `integer`, as not every format has 128 bits. One beyond 64 is `large`, in decimal.
const SORTS: &[&str] = &["null", "boolean", "integer", "negative", "large", "float", "text", "bytes"];

impl<K: Serialize> Serialize for OwnedToken<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Token", FIELDS.len())?;
        fields.serialize_field("kind", &self.kind)?;
        fields.serialize_field("text", &self.text)?;
        fields.serialize_field("start", &self.start)?;
        fields.serialize_field("trivia", &self.trivia)?;
        fields.serialize_field("error", &self.error)?;
        fields.serialize_field("class", self.class.name())?;
        fields.serialize_field("value", &self.value)?;
        fields.end()
    }
}

impl<'de, K: Deserialize<'de>> Deserialize<'de> for OwnedToken<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("Token", FIELDS, TokenVisitor(PhantomData))
    }
}

impl<K: Serialize> Serialize for OwnedList<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de, K: Deserialize<'de>> Deserialize<'de> for OwnedList<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(OwnedList)
    }
}

struct TokenVisitor<K>(PhantomData<K>);

impl<'de, K: Deserialize<'de>> Visitor<'de> for TokenVisitor<K> {
    type Value = OwnedToken<K>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a token")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, fields: A) -> Result<Self::Value, A::Error> {
        let (kind, text, start, trivia, error, class, value): (_, _, _, _, _, String, _) =
            Deserialize::deserialize(de::value::SeqAccessDeserializer::new(fields))?;
        Ok(OwnedToken { kind, text, start, trivia, error, class: class_named(&class), value })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Self::Value, A::Error> {
        let mut kind = None;
        let mut text = None;
        let mut start = None;
        let mut trivia = false;
        let mut error = None;
        let mut class = String::new();
        let mut value = None;
        while let Some(field) = fields.next_key_seed(NameAmong(FIELDS))? {
            match field {
                "kind" => kind = Some(fields.next_value()?),
                "text" => text = Some(fields.next_value()?),
                "start" => start = Some(fields.next_value()?),
                "trivia" => trivia = fields.next_value()?,
                "error" => error = fields.next_value()?,
                "class" => class = fields.next_value()?,
                "value" => value = fields.next_value()?,
                _ => _ = fields.next_value::<IgnoredAny>()?,
            }
        }
        let missing = <A::Error as de::Error>::missing_field;
        let kind = kind.ok_or_else(|| missing("kind"))?;
        let text = text.ok_or_else(|| missing("text"))?;
        let start = start.ok_or_else(|| missing("start"))?;
        Ok(OwnedToken { kind, text, start, trivia, error, class: class_named(&class), value })
    }
}

/// A class of a later release is plain.
fn class_named(name: &str) -> Highlight {
    Highlight::all().find(|class| class.name() == name).unwrap_or_default()
}

impl Serialize for Kept {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        fn sort<S: Serializer>(serializer: S, name: &'static str, value: impl Serialize) -> Result<S::Ok, S::Error> {
            let index = SORTS.iter().position(|&sort| sort == name).unwrap_or_default();
            serializer.serialize_newtype_variant("Value", index as u32, name, &value)
        }
        match &self.0 {
            Value::Null => serializer.serialize_unit_variant("Value", 0, SORTS[0]),
            Value::Boolean(boolean) => sort(serializer, "boolean", boolean),
            &Value::Integer(integer) => match (u64::try_from(integer), i64::try_from(integer)) {
                (Ok(integer), _) => sort(serializer, "integer", integer),
                (_, Ok(negative)) => sort(serializer, "negative", negative),
                _ => sort(serializer, "large", integer.to_string()),
            },
            Value::Float(float) => sort(serializer, "float", float),
            Value::Text(text) => sort(serializer, "text", text),
            Value::Bytes(bytes) => sort(serializer, "bytes", bytes),
        }
    }
}

impl<'de> Deserialize<'de> for Kept {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_enum("Value", SORTS, ValueVisitor).map(Kept)
    }
}

struct ValueVisitor;

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value<'static>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a token's value")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, data: A) -> Result<Self::Value, A::Error> {
        let (sort, content) = data.variant_seed(NameAmong(SORTS))?;
        match sort {
            "null" => content.unit_variant().map(|()| Value::Null),
            "boolean" => content.newtype_variant().map(Value::Boolean),
            "integer" => content.newtype_variant::<u64>().map(|integer| Value::Integer(integer.into())),
            "negative" => content.newtype_variant::<i64>().map(|integer| Value::Integer(integer.into())),
            "large" => content.newtype_variant::<String>()?.parse().map(Value::Integer).map_err(de::Error::custom),
            "float" => content.newtype_variant().map(Value::Float),
            "text" => content.newtype_variant::<String>().map(Value::from),
            "bytes" => content.newtype_variant::<Vec<u8>>().map(Value::from),
            _ => Err(de::Error::custom(format!("a value is one of {}", SORTS.join(", ")))),
        }
    }
}

/// Reads a field or a variant, by its name or its index. An unknown one is the empty name.
struct NameAmong(&'static [&'static str]);

impl<'de> DeserializeSeed<'de> for NameAmong {
    type Value = &'static str;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for NameAmong {
    type Value = &'static str;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a name")
    }

    fn visit_u64<E>(self, index: u64) -> Result<Self::Value, E> {
        Ok(usize::try_from(index).ok().and_then(|index| self.0.get(index)).unwrap_or(&""))
    }

    fn visit_bytes<E>(self, name: &[u8]) -> Result<Self::Value, E> {
        Ok(self.0.iter().find(|known| known.as_bytes() == name).unwrap_or(&""))
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Self::Value, E> {
        self.visit_bytes(name.as_bytes())
    }
}
