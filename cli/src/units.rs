//! Sizes and times, as people write them in arguments and as they like to read them.

use std::time::Duration;

/// Reads a number of bytes such as `4096`, `8MB`, `512MiB` or `1.5G`. As in `dd`, a bare letter or
/// `iB` means a power of 1024, and `B` a power of 1000.
pub fn parse_size(text: &str) -> Result<u64, String> {
    let advice = || "write a size as a number and a unit, such as 8MB, 512MiB or 2G".to_owned();
    let text = text.trim().to_ascii_lowercase();
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = match &text.as_bytes()[number.len()..] {
        b"" | b"b" => 1.0,
        [prefix, rest @ ..] => {
            let power = b"kmgt".iter().position(|p| p == prefix);
            let base: f64 = match rest {
                b"" | b"i" | b"ib" => 1024.0,
                b"b" => 1000.0,
                _ => return Err(advice()),
            };
            base.powi(power.ok_or_else(advice)? as i32 + 1)
        }
    };
    let bytes = number.trim().parse::<f64>().map_err(|_| advice())? * unit;
    match bytes {
        ..0.0 => Err(advice()),
        _ if bytes >= u64::MAX as f64 => Err("no machine has that many bytes".to_owned()),
        _ => Ok(bytes.round() as u64),
    }
}

/// Reads a number of seconds, which may have a fraction.
pub fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.trim().parse().ok();
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or_else(|| "write a number of seconds, such as 60 or 0.5".to_owned())
}

/// A number of bytes in decimal units.
pub fn size(bytes: u64) -> String {
    let units = [(1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB")];
    match units.into_iter().find(|&(unit, _)| bytes as f64 >= unit) {
        Some((unit, name)) => format!("{:.1} {name}", bytes as f64 / unit),
        None => format!("{bytes} bytes"),
    }
}

/// A time in the one unit that suits it.
pub fn time(duration: Duration) -> String {
    match duration.as_secs_f64() {
        seconds @ ..9.95 => format!("{:.1} s", seconds.max(0.1)),
        seconds @ ..120.0 => format!("{seconds:.0} s"),
        seconds @ ..7200.0 => format!("{:.0} min", seconds / 60.0),
        seconds @ ..172_800.0 => format!("{:.1} h", seconds / 3600.0),
        seconds => format!("{:.0} days", seconds / 86_400.0),
    }
}

/// A count with its noun: `1 ply`, `2 plies`.
pub fn counted(count: impl Into<u64>, one: &str, many: &str) -> String {
    match count.into() {
        1 => format!("1 {one}"),
        count => format!("{count} {many}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_binary_and_decimal_units() {
        for (text, bytes) in [
            ("0", 0),
            ("4096", 4096),
            ("100B", 100),
            ("64k", 64 << 10),
            ("2G", 2 << 30),
            ("512MiB", 512 << 20),
            ("8MB", 8_000_000),
            (" 1.5 gb ", 1_500_000_000),
            ("1Ti", 1 << 40),
        ] {
            assert_eq!(parse_size(text), Ok(bytes), "{text}");
        }
    }

    #[test]
    fn nonsense_is_no_size_and_no_time() {
        for text in [
            "", "G", "-1", "2X", "2GBs", "1,5G", "inf", "nan", "1e30", "２",
        ] {
            assert!(parse_size(text).is_err(), "{text}");
            assert!(parse_seconds(text).is_err(), "{text}");
        }
    }
}
