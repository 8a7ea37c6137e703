//! The README's bar chart. It has no background, and its mid-tones read on white and on black.

const INK: &str = "#768390";
const SERIES: [(&str, &str); 4] = [
    ("nclce: integers", "#2f81f7"),
    ("nclce: comparator", "#2da44e"),
    ("plain scan", "#8c959f"),
    ("libsais: suffix array", "#c69026"),
];

const WIDTH: usize = 760;
const LEFT: usize = 130;
const TOP: usize = 72;
const LONGEST_BAR: f64 = 520.0;
const BAR_PITCH: usize = 15;
const GROUP_PITCH: usize = SERIES.len() * BAR_PITCH + 14;

/// The bars of one text.
pub struct Group {
    pub label: &'static str,
    /// Per symbol, in the order of `SERIES`.
    pub nanoseconds: [Option<f64>; 4],
}

fn text(x: f64, y: usize, attributes: &str, content: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y}"{attributes}>{content}</text>"#)
}

fn bar(x: usize, y: usize, width: f64, colour: &str) -> String {
    format!(r#"<rect x="{x}" y="{y}" width="{width:.1}" height="12" rx="2" fill="{colour}"/>"#)
}

pub fn draw(groups: &[Group]) -> String {
    let title = "All runs: nanoseconds per symbol (and speed beside the plain scan)";
    let height = TOP + groups.len() * GROUP_PITCH;
    let size = format!(r#"width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}""#);
    let style =
        format!(r#"font-family="Helvetica, Arial, sans-serif" font-size="13" fill="{INK}""#);
    let mut lines = vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" role="img" {size} {style}>"#),
        format!("<title>{title}</title>"),
        text(LEFT as f64, 22, r#" font-size="16" font-weight="bold""#, title),
    ];

    for ((name, colour), offset) in SERIES.into_iter().zip([0, 145, 310, 420]) {
        lines.push(bar(LEFT + offset, 39, 12.0, colour));
        lines.push(text((LEFT + offset + 18) as f64, 50, "", name));
    }

    let slowest = groups.iter().flat_map(|g| g.nanoseconds).flatten().fold(0.0, f64::max);
    for (group, top) in groups.iter().zip((TOP..).step_by(GROUP_PITCH)) {
        let (x, y) = ((LEFT - 10) as f64, top + 3 * BAR_PITCH / 2 + 11);
        lines.push(text(x, y, r#" font-size="14" text-anchor="end""#, group.label));
        for (index, (time, (_, colour))) in group.nanoseconds.into_iter().zip(SERIES).enumerate() {
            let Some(time) = time else { continue };
            let (y, width) = (top + index * BAR_PITCH, LONGEST_BAR * time / slowest);
            let (mut label, mut attributes) = (format!("{time:.1}"), String::new());
            if let Some(plain) = group.nanoseconds[2].filter(|_| index < 2) {
                let ratio = plain / time;
                label += &format!(" ({ratio:.1}×)");
                attributes = format!(r#" font-weight="bold" fill="{colour}""#);
            }
            lines.push(bar(LEFT, y, width, colour));
            lines.push(text(LEFT as f64 + width + 6.0, y + 11, &attributes, &label));
        }
    }
    lines.push("</svg>\n".to_owned());
    lines.join("\n")
}
