//! The page in a real browser. A script added to a copy of it uses the page and notes what it sees.

use std::process::Command;

use crate::lab::{Lab, ODD_NAME};
use crate::report::{oddly_named, paper};

/// The value of `expression` on the loaded page.
fn evaluate(lab: &Lab, expression: &str) -> String {
    let script = format!(
        "<script>onload = () => document.body.textContent = '@@' + ({expression}) + '@@'</script>"
    );
    lab.write(
        "probe.html",
        lab.read("out/report.html").replace("</body>", &format!("{script}</body>")),
    );
    let mut chromium = Command::new("chromium");
    chromium.args(["--headless", "--disable-gpu", "--window-size=1100,900"]);
    // Chromium refuses to start its sandbox as root.
    if Command::new("id").arg("-u").output().unwrap().stdout == b"0\n" {
        chromium.arg("--no-sandbox");
    }
    chromium.args(["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]);
    chromium
        .args(["--user-data-dir=profile", "--dump-dom", "probe.html"])
        .current_dir(lab.path(""));
    let page = String::from_utf8(chromium.output().expect("Chromium is installed").stdout).unwrap();
    assert!(!page.contains("<script>"), "the script failed");
    page.split("@@").nth(1).expect("the page loads").to_owned()
}

#[test]
#[ignore = "needs Chromium"]
fn the_figures_show_within_the_page_and_the_tables_sort() {
    let expression = "(() => {
        const all = selector => [...document.querySelectorAll(selector)];
        const box = element => element.getBoundingClientRect();
        const inside = (a, b) => a.left >= b.left - 1 && a.right <= b.right + 1;
        const drawn = all('svg').filter(it => box(it).height > 100 && inside(box(it), box(document.body)));
        const clipped = all('svg text').filter(it => !inside(box(it), box(it.closest('svg'))));
        const sorted = () => {
            all('#benchmarks th')[4].click();
            return all('#benchmarks tbody tr').map(row => row.cells[0].textContent).join('');
        };
        const loaded = performance.getEntriesByType('resource');
        return [drawn.length, clipped.length, loaded.length, sorted(), sorted()].join(' ');
    })()";
    assert_eq!(evaluate(&paper(), expression), "18 0 0 014523 320145");
}

#[test]
#[ignore = "needs Chromium"]
fn names_show_as_they_were_written() {
    let lab = oddly_named();
    lab.run(&[]).exits(0);
    let expression = format!(
        "[document.images.length, document.title.endsWith({ODD_NAME:?}),
          document.querySelector('#benchmarks td').textContent === {ODD_NAME:?}]"
    );
    assert_eq!(evaluate(&lab, &expression), "0,true,true");
}
