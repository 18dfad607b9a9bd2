// ANCHOR: day
struct Day {
    lowest: f64,
    highest: f64,
}
// ANCHOR_END: day

// ANCHOR: mean
fn mean(days: &[Day]) -> f64 {
    let middle = |d: &Day| (d.lowest + d.highest) / 2.0;
    let sum: f64 = days.iter().map(middle).sum();
    sum / days.len() as f64
}
// ANCHOR_END: mean

fn main() {
    println!("{:.1}", mean(&[Day { lowest: 3.0, highest: 11.5 }]));
}
