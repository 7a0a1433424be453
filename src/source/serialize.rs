//! `Serialize` for a plain struct. serde's derive would add `syn` to every user's build.

macro_rules! serialize_fields {
    ($name:ident $(<$lifetime:lifetime $(, $parameter:ident)?>)? { $($field:ident),* }) => {
        impl $(<$($parameter: serde::Serialize)?>)? serde::Serialize for $name $(<$lifetime $(, $parameter)?>)? {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                use serde::ser::SerializeStruct;
                let mut fields = serializer.serialize_struct(stringify!($name), [$(stringify!($field)),*].len())?;
                $(fields.serialize_field(stringify!($field), &self.$field)?;)*
                fields.end()
            }
        }
    };
}
