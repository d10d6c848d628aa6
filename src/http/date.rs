//! `HTTP-date` (RFC 9110, section 5.6.7), in the three forms that a recipient must read.

use core::time::Duration;

use crate::text;

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// From the Unix epoch.
pub(super) fn parse(text: &str) -> Option<Duration> {
    let fields = text::fields(text, b" ,-:");
    let ([_, day, month, year, hour, minute, second, "GMT"]
    | [_, month, day, hour, minute, second, year]) = fields[..]
    else {
        return None;
    };
    let number = |field: &str, limit| field.parse().ok().filter(|&number: &u64| number < limit);
    let year = match number(year, 10_000)? {
        year @ ..70 => year + 2000,
        year @ 70..100 => year + 1900,
        year => year,
    };
    let month = MONTHS.iter().position(|&name| name == month)? as u64;
    let days = days_since_epoch(year, month, number(day, 32)?)?;
    let minutes = (days * 24 + number(hour, 24)?) * 60 + number(minute, 60)?;
    Some(Duration::from_secs(minutes * 60 + number(second, 61)?))
}

/// `month` counts from 0. Years are taken to begin in March, which puts the leap day last.
fn days_since_epoch(year: u64, month: u64, day: u64) -> Option<u64> {
    const EPOCH: u64 = 719_469;
    let (year, month) = (year - u64::from(month < 2), (month + 10) % 12);
    (365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day)
        .checked_sub(EPOCH)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_three_forms_and_every_day_that_httpdate_writes() {
        for text in [
            "Sun, 06 Nov 1994 08:49:37 GMT",
            "Sunday, 06-Nov-94 08:49:37 GMT",
            "Sun Nov  6 08:49:37 1994",
        ] {
            assert_eq!(parse(text), Some(Duration::from_secs(784_111_777)), "{text}");
        }
        for time in (0..60_000).map(|days| Duration::from_secs(days * 86_399)) {
            assert_eq!(parse(&httpdate::fmt_http_date(std::time::UNIX_EPOCH + time)), Some(time));
        }
        for text in ["0", "", "Sun, 06 Nov 1994 08:49:37 CET", "Wed, 31 Dec 1969 23:59:59 GMT"] {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
