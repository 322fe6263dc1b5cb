//! The table, in Markdown, and the chart, in SVG.

use std::fmt::Write;

use crate::command::YARDSTICK;
use crate::contest::{Entrant, Measurement, Role};

fn time(entrant: &Entrant) -> String {
    match entrant.time() {
        ns if ns >= 1e7 => format!("{:.0} ms", ns / 1e6),
        ns if ns >= 1e4 => format!("{:.0} µs", ns / 1e3),
        ns if ns >= 100.0 => format!("{ns:.0} ns"),
        ns => format!("{ns:.1} ns"),
    }
}

fn has_peer(measurement: &&Measurement) -> bool {
    measurement.with_role(Role::Peer).all(|peer| peer.name != YARDSTICK)
}

pub fn tables(measurements: &[Measurement]) -> String {
    let mut text = String::from(
        "| Operation | Corpus | iri | Fastest peer | Ratio | For scale |\n|---|---|--:|---|--:|---|\n",
    );
    let named = |entrant: &Entrant| format!("{} {}", entrant.name, time(entrant));
    let ours = |one: &Measurement| one.with_role(Role::Ours).map(time).collect::<String>();
    for one in measurements.iter().filter(has_peer) {
        let peer = one
            .with_role(Role::Peer)
            .min_by(|a, b| a.time().total_cmp(&b.time()))
            .map(named)
            .unwrap_or_default();
        let asides = one.with_role(Role::Aside).map(named).collect::<Vec<_>>().join(", ");
        _ = writeln!(
            text,
            "| {} | {} | {} | {peer} | {:.2} | {asides} |",
            one.operation,
            one.corpus,
            ours(one),
            one.ratio()
        );
    }
    text += "\n| Command | Corpus | Time | As a multiple of `to-uri` |\n|---|---|--:|--:|\n";
    for one in measurements.iter().filter(|one| !has_peer(one)) {
        _ = writeln!(
            text,
            "| {} | {} | {} | {:.2} |",
            one.operation,
            one.corpus,
            ours(one),
            one.ratio().recip()
        );
    }
    text
}

/// A bar for each ratio, with a tick at the peer.
pub fn chart(measurements: &[Measurement]) -> String {
    const LEFT: f64 = 340.0;
    const UNIT: f64 = 36.0;
    const LONGEST: f64 = 12.0;
    let measurements: Vec<_> = measurements.iter().filter(has_peer).collect();
    let height = 18 * measurements.len() + 40;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='830' height='{height}' font-family='sans-serif' font-size='12'>\n\
         <rect width='830' height='{height}' fill='white'/>\n\
         <text x='{LEFT}' y='18' font-weight='bold'>Times as fast as the fastest peer (tick: the peer; bars end at {LONGEST})</text>\n"
    );
    for (row, one) in measurements.iter().enumerate() {
        let (y, ratio) = (30 + 18 * row, one.ratio());
        let (width, tick) = (ratio.min(LONGEST) * UNIT, LEFT + UNIT);
        let colour = if ratio < 1.0 { "#e69f00" } else { "#56b4e9" };
        _ = writeln!(
            svg,
            "<text x='{}' y='{text_y}' text-anchor='end'>{}: {}</text>\
             <rect x='{LEFT}' y='{y}' width='{width:.0}' height='14' fill='{colour}'/>\
             <rect x='{tick:.0}' y='{y}' width='2' height='14'/><text x='{:.0}' y='{text_y}'>{ratio:.1}</text>",
            LEFT - 8.0,
            one.operation,
            one.corpus,
            (LEFT + width).max(tick) + 6.0,
            text_y = y + 11,
        );
    }
    svg + "</svg>\n"
}
