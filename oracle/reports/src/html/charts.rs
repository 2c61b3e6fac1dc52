//! Bar charts as boxes, and line plots as SVG.

use indicatif::HumanCount;
use maud::{Markup, html};
use semoracle_engine::search::Histogram;
use semoracle_records::campaign::Contents;
use semoracle_records::campaign::records::Point;
use semoracle_records::results::RuleCount;
use semoracle_records::results::background::CalculusBackground;

use crate::Report;

const MOST_LINES: usize = 8;

/// The plotting area, and the room for labels to its left and below.
const WIDTH: f64 = 460.0;
const HEIGHT: f64 = 200.0;
const VIEW: &str = "-62 -10 545 255";

pub fn histogram(title: &str, histogram: &Histogram) -> Markup {
    let rows: Vec<_> = histogram.bins().iter().map(|bin| (bin.label(), bin.count)).collect();
    bars(title, &rows)
}

pub fn bars(title: &str, rows: &[(String, u64)]) -> Markup {
    let most = rows.iter().map(|row| row.1).max().unwrap_or(0);
    html! {
        @if most > 0 {
            figure.bars {
                figcaption { (title) }
                @for (label, count) in rows { (bar(label, *count, *count as f64 / most as f64)) }
            }
        }
    }
}

/// Counts of rules differ by orders of magnitude, so the scale is logarithmic.
pub fn rules(rules: &[RuleCount]) -> Markup {
    let length = |rule: &RuleCount| (rule.count as f64).ln_1p();
    let longest = rules.iter().map(length).fold(1.0, f64::max);
    let fired = rules.iter().filter(|rule| rule.count > 0).count();
    html! {
        figure.bars {
            figcaption { (rules[0].machine) ": " (fired) " of " (rules.len()) " rules fired " small { "(log scale)" } }
            @for rule in rules { (bar(&rule.rule, rule.count, length(rule) / longest)) }
        }
    }
}

fn bar(label: &str, count: u64, share: f64) -> Markup {
    html! { p style={ "--w:" ((100.0 * share).ceil()) "%" } { b { (label) } i { (HumanCount(count)) } } }
}

pub fn plots(report: &Report<'_>) -> Vec<Markup> {
    let spaces = report.background.calculi.iter().filter_map(space);
    report.campaign.into_iter().flat_map(timelines).chain(spaces).collect()
}

fn space(calculus: &CalculusBackground<'_>) -> Option<Markup> {
    let (program, series) = calculus.space.as_ref()?;
    let points = |spaces: &[usize]| {
        (0..).zip(spaces).map(|(step, &n)| (f64::from(step), n as f64)).collect()
    };
    let lines: Vec<_> =
        series.iter().map(|(name, spaces)| (name.to_string(), points(spaces))).collect();
    let caption =
        html! { "Space of each machine of " (calculus.name) " on " span.state { (program) } };
    Some(plot(&caption, ["steps", "space"], &lines))
}

fn timelines(contents: &Contents) -> [Markup; 2] {
    let lines = |measure: fn(&Point) -> f64| -> Vec<Line> {
        let line = contents.timelines.values().take(MOST_LINES).map(|timeline| {
            let points = timeline.points.iter().map(|point| (point.seconds, measure(point)));
            let name = format!("shard {}, seed {}", timeline.search.shard, timeline.search.seed);
            (name, std::iter::once((0.0, 0.0)).chain(points).collect())
        });
        line.collect()
    };
    let coverage =
        html! { "Coverage over time: pairs of consecutive rules, summed over the claims" };
    [
        plot(&coverage, ["seconds of search", "pairs"], &lines(|point| point.pairs as f64)),
        plot(
            &html! { "Findings over time" },
            ["seconds of search", "findings"],
            &lines(|point| point.findings as f64),
        ),
    ]
}

type Line = (String, Vec<(f64, f64)>);

/// Round values from 0 to at least `most`.
fn ticks(most: f64) -> Vec<f64> {
    let most = most.clamp(1.0, 1e18);
    let unit = 10f64.powf((most / 5.0).log10().floor());
    let steps = [1.0, 2.0, 5.0, 10.0].map(|times| (times * unit).max(1.0));
    let step = steps.into_iter().find(|step| most / step <= 5.0).unwrap_or(most);
    (0..=(most / step).ceil() as u32).map(|index| f64::from(index) * step).collect()
}

fn plot(caption: &Markup, [across, up]: [&str; 2], lines: &[Line]) -> Markup {
    let points = || lines.iter().flat_map(|line| &line.1);
    let xs = ticks(points().map(|point| point.0).fold(0.0, f64::max));
    let ys = ticks(points().map(|point| point.1).fold(0.0, f64::max));
    let x = |value: f64| format!("{:.1}", WIDTH * value / xs[xs.len() - 1]);
    let y = |value: f64| format!("{:.1}", HEIGHT * (1.0 - value / ys[ys.len() - 1]));
    html! {
        figure.plot {
            figcaption { (caption) }
            svg viewBox=(VIEW) role="img" aria-label={ (up) " against " (across) } {
                @for &tick in &ys {
                    line x2=(WIDTH) y1=(y(tick)) y2=(y(tick)) {}
                    text x="-6" y=(y(tick)) dy="4" text-anchor="end" { (HumanCount(tick as u64)) }
                }
                @for &tick in &xs { text x=(x(tick)) y=(HEIGHT + 18.0) { (HumanCount(tick as u64)) } }
                text x=(WIDTH / 2.0) y=(HEIGHT + 38.0) { (across) }
                text transform={ "translate(-50 " (HEIGHT / 2.0) ") rotate(-90)" } { (up) }
                @for (index, (_, points)) in lines.iter().enumerate() {
                    polyline class={ "series-" (index % 4) } points={ @for &(a, b) in points { (x(a)) "," (y(b)) " " } } {}
                }
            }
            p.legend { @for (index, (name, _)) in lines.iter().enumerate() { span { i class={ "dot series-" (index % 4) } {} (name) } } }
        }
    }
}
