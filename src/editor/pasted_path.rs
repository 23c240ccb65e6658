//! A path as file managers, browsers and terminals copy it.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;

const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];

/// A path for each line, as in a `text/uri-list`.
pub fn parse_all(text: &str) -> Vec<PathBuf> {
    text.lines().filter(|line| !line.starts_with('#')).filter_map(parse).collect()
}

/// It does not touch the disk.
pub fn parse(text: &str) -> Option<PathBuf> {
    // Windows wraps some copied paths in direction marks.
    let is_padding =
        |c: char| c.is_whitespace() || matches!(c, '\u{202a}' | '\u{202c}' | '\u{feff}');
    let text =
        text.lines().map(|line| line.trim_matches(is_padding)).find(|line| !line.is_empty())?;
    let unquote = |&(open, close): &(char, char)| text.strip_prefix(open)?.strip_suffix(close);
    let text = QUOTES.iter().find_map(unquote).unwrap_or(text);
    if let Some((scheme, rest)) = text.split_once(':')
        && scheme.eq_ignore_ascii_case("file")
    {
        return Some(from_url(rest));
    }
    Some(with_home(text))
}

/// None for what are only words.
pub fn parse_whole(text: &str) -> Option<PathBuf> {
    parse(text).filter(|path| path.has_root())
}

/// Undoes a terminal's backslashes before spaces and brackets, if only that path exists.
pub fn as_on_disk(path: &Path) -> PathBuf {
    let escaped = path.to_str().filter(|text| cfg!(unix) && text.contains('\\') && !path.exists());
    let plain = escaped.map(|text| PathBuf::from(text.replace('\\', "")));
    plain.filter(|plain| plain.exists()).unwrap_or_else(|| path.to_owned())
}

fn with_home(text: &str) -> PathBuf {
    text.strip_prefix("~/")
        .zip(std::env::home_dir())
        .map_or(text.into(), |(rest, home)| home.join(rest))
}

fn from_url(rest: &str) -> PathBuf {
    let path = match rest.strip_prefix("//").and_then(|url| url.split_at_checked(url.find('/')?)) {
        // On Windows any other host is a network share. Elsewhere it is this machine's own name.
        Some((host, path)) if cfg!(unix) || ["", "localhost"].contains(&host) => path,
        _ => rest,
    };
    let mut bytes: Vec<u8> = percent_decode_str(path).collect();
    if cfg!(windows) && matches!(bytes[..], [b'/', _, b':', ..]) {
        bytes.remove(0);
    }
    #[cfg(unix)]
    return <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(&bytes).into_owned().into();
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_urls_and_padding_are_removed() {
        for text in [
            "/music/Café 100%.wav",
            "  \"/music/Café 100%.wav\"\r\n",
            "'/music/Café 100%.wav'",
            "\u{feff}“/music/Café 100%.wav”",
            "file:///music/Caf%C3%A9%20100%25.wav",
            "\"FILE://localhost/music/Café 100%.wav\"",
        ] {
            assert_eq!(parse(text), Some("/music/Café 100%.wav".into()), "{text}");
        }
        assert_eq!(parse(" \n"), None);
    }

    #[cfg(unix)]
    #[test]
    fn a_terminals_escapes_are_undone() {
        let file = tempfile::NamedTempFile::with_suffix(" (1).wav").unwrap();
        let escaped = file.path().to_str().unwrap().replace(" (1)", r"\ \(1\)");
        assert_eq!(as_on_disk(&parse(&escaped).unwrap()), file.path());
    }

    #[test]
    fn a_list_gives_a_path_for_each_line() {
        let list = "# from a file manager\r\nfile:///C:/a%20b.wav\r\n\r\nfile://studio/x/c.wav\r\n";
        let expected = match cfg!(windows) {
            true => [r"C:\a b.wav", r"\\studio\x\c.wav"],
            false => ["/C:/a b.wav", "/x/c.wav"],
        };
        assert_eq!(parse_all(list), expected.map(PathBuf::from));
    }
}
