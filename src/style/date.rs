//! Dates, as people write them.

/// A moment in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Date(pub time::OffsetDateTime);

/// Each month in English, German, French, Spanish, Italian, Portuguese and Dutch.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février febrero febbraio fevereiro februari",
    "march märz mars marzo março maart",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
];
/// The fewest letters that a month's name is cut to.
const SHORT_NAME: usize = 3;
const YEAR_DIGITS: usize = 4;

impl Date {
    pub fn from_epoch(seconds: &str) -> Option<Date> {
        let seconds = seconds.trim().parse::<i64>().ok().filter(|seconds| *seconds >= 0)?;
        time::OffsetDateTime::from_unix_timestamp(seconds).ok().map(Date)
    }

    /// Reads a day, or a month or year for its first day. `3/4/2026` is refused, as it means two days.
    pub(super) fn parse(text: &str) -> Option<Date> {
        let text = without_time(text).to_lowercase();
        let numbers: Vec<&str> = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).collect();
        let year_at = numbers.iter().position(|number| number.len() == YEAR_DIGITS)?;
        let others = numbers.iter().enumerate().filter(|(at, _)| *at != year_at);
        let others: Vec<u8> = others.map(|(_, number)| number.parse().ok()).collect::<Option<_>>()?;
        // The last, since a weekday comes first and "mar." is a Tuesday in French.
        let named = text.split(|c: char| !c.is_alphabetic()).rev().find_map(month_named);
        let (month, day) = match (named, &others[..]) {
            (Some(month), []) => (month, 1),
            (Some(month), &[day]) => (month, day),
            (None, []) if text.trim().len() == YEAR_DIGITS => (1, 1),
            (None, &[month]) if !text.contains(|c: char| c.is_ascii_alphabetic()) => (month, 1),
            (None, &[month, day]) if year_at == 0 || day > 12 => (month, day),
            (None, &[day, month]) if day > 12 || day == month || text.contains('.') => (month, day),
            _ => return None,
        };
        let date = time::Date::from_calendar_date(numbers[year_at].parse().ok()?, month.try_into().ok()?, day).ok()?;
        Some(Date(date.midnight().assume_utc()))
    }
}

/// What comes before a time such as `9:30`.
fn without_time(text: &str) -> &str {
    text.split_once(':').map_or(text, |(before, _)| before.trim_end_matches(|c: char| c.is_ascii_digit()))
}

fn month_named(word: &str) -> Option<u8> {
    let has = |names: &str| word.len() >= SHORT_NAME && names.split(' ').any(|name| name.starts_with(word));
    (1..).zip(MONTHS).find(|(_, names)| has(names)).map(|(number, _)| number)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<String> {
        Date::parse(text).map(|date| date.0.date().to_string())
    }

    #[test]
    fn a_day_is_read_in_its_usual_forms() {
        let forms = "2026-03-14|2026-03-14T09:30:00+01:00|2026/3/14|March 14, 2026|14 March 2026|14th of Mar. 2026|\
                     Sat, 14 Mar 2026 09:30:00 GMT|14.03.2026|3/14/2026|14/3/2026|14. März 2026|2026年3月14日";
        for text in forms.split('|') {
            assert_eq!(read(text).as_deref(), Some("2026-03-14"), "{text}");
        }
        assert_eq!(read("January 2015").as_deref(), Some("2015-01-01"));
        assert_eq!(read("2015").as_deref(), Some("2015-01-01"));
    }

    #[test]
    fn a_doubtful_date_is_refused() {
        for text in ["", "soon", "3/4/2026", "2026-02-30", "Spring 2026", "Q3 2026", "14 March", "2026 2027"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
