//! How fast DIMACS is read, in bytes of text a second, beside the obvious way to do it.

use std::fmt::Write;
use std::hint::black_box;
use std::io::Cursor;
use std::sync::Arc;

use bisat::dimacs::Reader;
use bisat::input::Input;
use criterion::{Criterion, Throughput, criterion_group, criterion_main};

const CLAUSES: usize = 500_000;

/// Random signs, lengths and widths leave the branch predictor little to learn.
fn formula(variables: i32) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = format!("p cnf {variables} {CLAUSES}\n");
    for _ in 0..CLAUSES {
        for _ in 0..random.usize(2..=4) {
            let sign = if random.bool() { "-" } else { "" };
            write!(text, "{sign}{} ", random.i32(1..=variables)).unwrap();
        }
        text.push_str("0\n");
    }
    text
}

fn count_items(bytes: &Arc<[u8]>) -> usize {
    let input = Input::new("formula", Cursor::new(Arc::clone(bytes))).unwrap();
    let mut reader = Reader::new(input).unwrap();
    let mut items = 0;
    while black_box(reader.next_item().unwrap()).is_some() {
        items += 1;
    }
    items
}

fn split_and_parse(text: &str) -> usize {
    let literals = text.split_ascii_whitespace().skip(4).map(|word| word.parse::<i32>().unwrap());
    literals.filter(|&literal| black_box(literal) == 0).count()
}

fn reading(criterion: &mut Criterion) {
    for variables in [2_000, 1_000_000] {
        let text = formula(variables);
        let mut group = criterion.benchmark_group(format!("reading/{variables} variables"));
        group.sample_size(20);
        for (name, text) in [("plain", &text), ("crlf", &text.replace('\n', "\r\n"))] {
            let bytes = Arc::from(text.as_bytes());
            assert_eq!(count_items(&bytes), CLAUSES + 1);
            group.throughput(Throughput::BytesDecimal(text.len() as u64));
            group.bench_function(name, |bencher| bencher.iter(|| count_items(&bytes)));
        }
        group.throughput(Throughput::BytesDecimal(text.len() as u64));
        group.bench_function("split and parse", |bencher| bencher.iter(|| split_and_parse(&text)));
        group.finish();
    }
}

criterion_group!(benches, reading);
criterion_main!(benches);
