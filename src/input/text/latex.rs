//! A row of a LaTeX table as plain text.

/// Commands whose arguments are no cells. Others, such as `\textbf`, only style a cell.
const WITH_ARGUMENTS: &str = "begin end cline hhline phantom hphantom color cellcolor renewcommand";

pub fn is_latex(raw: &str) -> bool {
    raw.trim_start().starts_with(['\\', '$']) || raw.matches('&').count() >= 2
}

/// Cells come out between semicolons. `None` for a line that holds only commands.
pub fn plain(raw: &str) -> Option<String> {
    let rows: Vec<String> = raw.split(r"\\").filter_map(plain_row).collect();
    (!rows.is_empty()).then(|| rows.join(";"))
}

fn plain_row(raw: &str) -> Option<String> {
    // The room after a line break, as in `\\[2pt]`.
    let raw = if raw.starts_with('[') {
        after_group(raw)
    } else {
        raw
    };
    let mut text = String::new();
    let mut pieces = raw.split('\\');
    text.extend(pieces.next());
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let name = &piece[..piece.len() - rest.len()];
        if name == "cdot" {
            text.push('.');
        }
        text += match name {
            // Spaces, such as `\,`.
            "" => rest.trim_start_matches([',', ';', ':', '!', '[', ']']),
            "textcolor" => after_group(rest),
            name if WITH_ARGUMENTS.split(' ').any(|own| own == name) => after_groups(rest),
            _ => rest,
        };
    }
    let text = text.replace('&', ";").replace(['$', '~'], " ");
    (!text.trim().is_empty()).then_some(text)
}

fn after_groups(mut text: &str) -> &str {
    while text.starts_with(['{', '[']) {
        text = after_group(text);
    }
    text
}

/// What follows the bracketed group that a text starts with.
fn after_group(text: &str) -> &str {
    let mut open = 0;
    for (at, c) in text.char_indices() {
        open += i32::from("{[".contains(c)) - i32::from("}]".contains(c));
        if open <= 0 {
            return &text[at + c.len_utf8()..];
        }
    }
    ""
}
