//! TOML as data.

use toml::de::{DeTable, DeValue};

use super::{Data, Member, Value};
use crate::source::{Problem, Span};

/// Reads `text`, which stands at `span`. The `toml` crate bounds the nesting.
pub(crate) fn toml(text: &str, span: Span) -> Result<Data, Problem> {
    let table = DeTable::parse(text).map_err(|error| {
        let place = span.slice(error.span().unwrap_or(0..0));
        Problem::error(place, format!("this is not valid TOML: {}", error.message().trim()))
    })?;
    Ok(Data { value: table_value(table.get_ref(), span), span })
}

fn table_value(table: &DeTable, whole: Span) -> Value {
    let mut members: Vec<Member> = table
        .iter()
        .map(|(key, value)| Member {
            key: (**key.get_ref()).into(),
            span: whole.slice(key.span().start..value.span().end.max(key.span().end)),
            data: data_of(value, whole),
        })
        .collect();
    members.sort_by_key(|member| member.span);
    Value::Map(members.into())
}

fn data_of(written: &toml::Spanned<DeValue>, whole: Span) -> Data {
    let text = |text: String| Value::Text(text.into());
    let value = match written.get_ref() {
        DeValue::String(words) => text(words.to_string()),
        DeValue::Integer(number) => text(number.to_string()),
        DeValue::Float(number) => text(number.to_string()),
        DeValue::Boolean(on) => text(on.to_string()),
        DeValue::Datetime(date) => text(date.to_string()),
        DeValue::Array(items) => Value::List(items.iter().map(|item| data_of(item, whole)).collect()),
        DeValue::Table(table) => table_value(table, whole),
    };
    Data { value, span: whole.slice(written.span()) }
}
