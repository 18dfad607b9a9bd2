//! Mermaid, through the crate merman.

use std::ops::Range;
use std::sync::Arc;

use merman::svg::{
    DeterministicTextMeasurer, LayoutOptions, MeasurementProfileId, RenderResourcePolicy, ResourceLimitId, SvgPipeline,
    TextMeasurementPolicy, TextMeasurementProfile, TextMeasurementProfileIdentity, TextStyle,
};
use merman::{
    Engine, MermaidConfig, OperationControl, ParseOptions, RenderError, RenderOutput, RenderRequest, Renderer,
    SvgEnvironment, SvgRequest,
};
use serde_json::json;

use super::fit::{LabelFont, Measurer};
use super::sketch::{Arrangement, Failure, Labels, Omission, Sketch, is_monospaced};
use super::svg::unindented;
use super::watchdog::PATIENCE;

/// Steps of layout, as merman counts them. A tangle of 100 edges takes fewer, and is already past reading.
const WORK: usize = 600_000;
/// Three times what a crowded page takes. Making text of the labels slows down steeply beyond it.
const SVG_BYTES: usize = 450_000;
/// The pixels that a C4 diagram fills before it starts another row.
const ROW_WIDTH: f64 = 1100.0;
/// The kinds that are boxes and lines, and look best in grey. The others tell their parts by colour.
const GREY: [&str; 8] =
    ["flowchart", "graph", "stateDiagram", "classDiagram", "erDiagram", "sequenceDiagram", "requirement", "block"];
/// How many of those, from the first, have a direction.
const DIRECTED: usize = 5;

/// Draws `source`. `None` if it has no such arrangement.
pub(super) fn sketch(
    source: &str,
    arrangement: Arrangement,
    measurer: &Arc<dyn Measurer>,
) -> Result<Option<Sketch>, Failure> {
    let Some(source) = (if arrangement.turned { turned(source) } else { Some(source.to_owned()) }) else {
        return Ok(None);
    };
    let engine = Engine::new().with_site_config(configuration(&source, arrangement.labels));
    let mut layout = LayoutOptions::default();
    layout.screen_available_width = Some(ROW_WIDTH);
    let limits = RenderResourcePolicy::interactive()
        .with_limit(ResourceLimitId::MaxLayoutWorkUnits, WORK)
        .and_then(|limits| limits.with_limit(ResourceLimitId::MaxSvgBytes, SVG_BYTES));
    let request = SvgRequest {
        environment: SvgEnvironment::deterministic()
            .with_resource_policy(limits.expect("these limits may be set"))
            .with_text_measurement_policy(measuring(Arc::clone(measurer))),
        layout,
        pipeline: Some(SvgPipeline::resvg_safe().with_drop_native_duplicate_fallbacks(true)),
        ..SvgRequest::default()
    };
    let renderer = Renderer::new().with_engine(engine).with_parse_options(ParseOptions::strict());
    let control = OperationControl::new().with_deadline(PATIENCE);
    match renderer.render(RenderRequest::svg(&source, control, request)).map_err(failure)? {
        RenderOutput::Svg(Some(output)) => {
            let (svg, _) = output.into_parts();
            // A picture from a pack on the web is drawn as a question mark.
            let omission = match svg.contains("<image") || svg.contains(r#"<tspan x="0" y="0">?</tspan>"#) {
                true => Some(Omission::Pictures),
                false => (source.contains(":fa-") || source.contains("::icon(")).then_some(Omission::Icons),
            };
            Ok(Some(Sketch { svg, omission }))
        }
        _ => Err(failure(RenderError::NoDiagram)),
    }
}

fn failure(error: RenderError) -> Failure {
    let offset = match &error {
        RenderError::Parse(diagnostic) => diagnostic.terminal_diagnostic_details().span.map(|span| span.start),
        _ => None,
    };
    // Advice on the crate's features is of no use to an author.
    let why = match error.to_string() {
        _ if matches!(error, RenderError::ResourceLimitExceeded(_)) => "it is larger than the limit".to_owned(),
        why if why.contains("capability `math`") => "it holds a formula".to_owned(),
        why => why.split("; enable the").next().unwrap_or(&why).to_owned(),
    };
    Failure { why, offset }
}

/// Mermaid's settings for print: closer than on a screen, and in grey where that serves.
/// Lengths are in pixels, beside type of 16.
fn configuration(source: &str, labels: Labels) -> MermaidConfig {
    let (wrap, gap, actor_width, chart_width) = match labels {
        Labels::Usual => (200, 28, 110, 600),
        Labels::Narrow => (110, 16, 80, 460),
        Labels::Wide => (340, 20, 110, 800),
    };
    // A diagram's own settings outrank ours, but for these. Other layouts and looks are not built in.
    let mut fixed = vec!["secure", "securityLevel", "maxTextSize", "suppressErrorRendering", "look", "layout"];
    if source.lines().any(|line| line.contains("theme") && line.contains("dark")) {
        fixed.extend(["theme", "themeVariables"]);
    }
    let kind = statements(source).next().map_or("", |(kind, _)| kind);
    let graph = json!({
        "nodeSpacing": gap, "rankSpacing": gap + 10, "padding": 10, "minNodeWidth": 0, "wrappingWidth": wrap,
        "subGraphTitleMargin": { "top": 4, "bottom": 8 },
    });
    MermaidConfig::from_value(json!({
        "secure": fixed,
        "theme": if is_among(&GREY, kind) { "neutral" } else { "default" },
        "themeVariables": { "noteBkgColor": "#fff8dc", "noteTextColor": "#333333", "noteBorderColor": "#c9b978" },
        "look": "classic",
        "layout": if kind == "mindmap" { "cose-bilkent" } else { "dagre" },
        "fontFamily": "sans-serif",
        "flowchart": graph,
        "state": graph,
        "class": { "nodeSpacing": gap, "rankSpacing": 70 },
        "gantt": { "useWidth": chart_width, "leftPadding": 90, "rightPadding": 40 },
        "packet": { "bitWidth": 22 },
        "er": { "nodeSpacing": gap * 2, "rankSpacing": 70, "minEntityHeight": 40 },
        "sequence": {
            "actorMargin": gap, "width": actor_width, "height": 40, "wrap": labels == Labels::Narrow,
            "mirrorActors": labels != Labels::Wide,
        },
    }))
}

/// Has the boxes made to the measure of the fonts that their labels are printed in.
fn measuring(measurer: Arc<dyn Measurer>) -> TextMeasurementPolicy {
    let width = move |text: &str, style: &TextStyle| {
        let is_bold = |weight: &str| weight.starts_with("bold") || weight.parse::<u16>().is_ok_and(|it| it >= 600);
        let label_font = LabelFont {
            monospaced: style.font_family.as_deref().is_some_and(is_monospaced),
            bold: style.font_weight.as_deref().is_some_and(is_bold),
            italic: style.font_style.as_deref().is_some_and(|style| style != "normal"),
        };
        measurer.width(unindented(text), label_font) * style.font_size
    };
    let name = MeasurementProfileId::new("messpress").expect("the name is plain");
    let identity = TextMeasurementProfileIdentity::new(name, "1").expect("the version is plain");
    let measurer = DeterministicTextMeasurer::default().with_width_callback(width);
    TextMeasurementPolicy::uniform(TextMeasurementProfile::new(identity, measurer))
}

/// The first two words of each line, but for front matter and comments. The very first names the kind of diagram.
fn statements(source: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
    let after = |text, opener, closer| Some(str::strip_prefix(text, opener)?.split_once(closer)?.1.trim_start());
    let mut body = after(source.trim_start(), "---", "\n---").unwrap_or(source.trim_start());
    while let Some(rest) = after(body, "%%{", "}%%").or_else(|| after(body, "%%", "\n")) {
        body = rest;
    }
    body.lines().filter_map(|line| {
        let mut words = line.split([' ', '\t', ';']).filter(|word| !word.is_empty());
        Some((words.next()?, words.next()))
    })
}

fn is_among(kinds: &[&str], kind: &str) -> bool {
    kinds.iter().any(|known| kind.starts_with(known))
}

/// The source with across and down exchanged, if it is of a kind that has a direction.
fn turned(source: &str) -> Option<String> {
    let (place, replacement) = direction_change(source)?;
    Some([&source[..place.start], replacement, &source[place.end..]].concat())
}

fn direction_change(source: &str) -> Option<(Range<usize>, &'static str)> {
    let range_of = |word: &str| {
        let start = word.as_ptr() as usize - source.as_ptr() as usize;
        start..start + word.len()
    };
    let other = |word: &str| match word {
        "LR" => Some("TB"),
        "RL" => Some("BT"),
        "TB" | "TD" => Some("LR"),
        "BT" => Some("RL"),
        _ => None,
    };
    let mut lines = statements(source);
    let (kind, stated) = lines.next().filter(|(kind, _)| is_among(&GREY[..DIRECTED], kind))?;
    let is_flowchart = !kind.contains("Diagram");
    let stated = if is_flowchart { stated } else { lines.find(|(first, _)| *first == "direction").and_then(|it| it.1) };
    match stated {
        Some(word) => Some((range_of(word), other(word)?)),
        None => Some((range_of(kind).end..range_of(kind).end, if is_flowchart { " LR" } else { "\ndirection LR" })),
    }
}

#[cfg(test)]
mod tests {
    use super::turned;

    #[test]
    fn a_diagram_with_a_direction_can_be_turned() {
        for (source, expected) in [
            ("graph LR;\n LR-->B", Some("graph TB;\n LR-->B")),
            ("---\nconfig:\n flowchart:\n---\nflowchart TD", Some("---\nconfig:\n flowchart:\n---\nflowchart LR")),
            ("%%{init:\n{}}%%\n%% c\nflowchart\nA", Some("%%{init:\n{}}%%\n%% c\nflowchart LR\nA")),
            ("stateDiagram-v2\n direction RL\nA", Some("stateDiagram-v2\n direction BT\nA")),
            ("classDiagram\nclass A", Some("classDiagram\ndirection LR\nclass A")),
            ("sequenceDiagram\nA->>B: graph LR", None),
        ] {
            assert_eq!(turned(source).as_deref(), expected);
        }
    }
}
