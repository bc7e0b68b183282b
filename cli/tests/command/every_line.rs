//! The rule for every line, on random tables in many dialects: a row is read, or a warning names the option that
//! reads it.

use lcis_testkit::dice::{Dice, each_seed};

use crate::support::{Folder, Run, explained_options, read};

/// Labels that a careless program writes as they are, and that a reader may take for something else.
const AWKWARD_LABELS: [&str; 9] = ["\"", "\"", "\"open", "shut\"", "#7", "#aa00ff", "%x", "//host", "Total"];

/// What a warning may name, and the arguments that follow its advice.
const REMEDIES: [(&str, &str); 4] = [
    ("--quote none", "--quote=none"),
    ("--comment none", "--comment=none"),
    ("--all-rows", "--all-rows"),
    ("--header", "--header=1"),
];

struct Table {
    text: String,
    title_lines: usize,
    /// The header and the rows alone.
    bare: String,
    /// They rise, so the answer shows every row that was read.
    values: Vec<usize>,
    is_awkward: bool,
    /// Whether it has lines or quotes that a remedy would turn into faulty rows.
    has_extras: bool,
}

impl Table {
    fn new(dice: &mut Dice) -> Self {
        let delimiter = dice.pick(&[",", ";", "\t", "\t", "|", "  "]);
        let line_end = dice.pick(&["\n", "\r\n", "\r"]);
        let (is_awkward, has_extras) = (!dice.one_in(3), dice.one_in(2));
        let width = 2 + dice.below(3);
        let column = dice.below(width);
        let line = |cells: Vec<String>| cells.join(delimiter) + line_end;
        let header =
            line((0..width).map(|index| if index == column { "n".into() } else { format!("text{index}") }).collect());
        let title = dice.pick(&["", "", "Field notes\n\n", "# gauge four\n"]);
        let mut quoted =
            vec![format!("\"a{delimiter}b\""), "\"say \"\"no\"\"\"".into(), "\"a \\\"big\\\" one\"".into()];
        quoted.extend((delimiter != "  ").then(|| format!("\"two{line_end}lines\"")));

        let (mut text, mut bare) = (title.replace('\n', line_end) + &header, header.clone());
        let count = if dice.one_in(20) { 1100 } else { 2 + dice.below(8) };
        let values: Vec<usize> = (0..count).map(|row| 10 + 3 * row).collect();
        for (row, value) in values.iter().enumerate() {
            // A long table is plain until the sample has ended.
            let may_be_odd = row + 20 > count;
            let cell = |index: usize| match dice.below(8) {
                _ if index == column => value.to_string(),
                0 | 1 if may_be_odd && is_awkward => dice.pick(&AWKWARD_LABELS).into(),
                2 if may_be_odd && has_extras => quoted[dice.below(quoted.len())].clone(),
                _ => dice.pick(&["dry", "wet", "fog"]).into(),
            };
            let cells = line((0..width).map(cell).collect());
            text += &cells;
            bare += &cells;
            match dice.below(12) {
                0 => text += line_end,
                1 if has_extras => text += &format!("# checked{line_end}"),
                2 if has_extras => text += &header,
                _ => {}
            }
        }
        Self { text, title_lines: title.lines().count(), bare, values, is_awkward, has_extras }
    }

    fn is_all_read(&self, run: &Run) -> bool {
        let values = Vec::from_iter(self.values.iter().map(usize::to_string)).join(" ");
        run.status == Some(0) && run.values() == values && run.indices(0) == Vec::from_iter(0..self.values.len())
    }
}

#[test]
fn a_row_is_read_or_an_option_is_named_that_reads_it() {
    each_seed(0..500, |dice| {
        let table = Table::new(dice);
        let skip = format!("--skip={}", table.title_lines);
        let mut args = vec!["--column=n"];
        let mut run = read(&table.text, &args);
        assert!(table.is_awkward || table.is_all_read(&run), "{}{run:#?}", table.text);
        while !table.is_all_read(&run) {
            let remedy = REMEDIES.iter().find(|(name, arg)| run.stderr.contains(name) && !args.contains(arg));
            let is_refused = run.status == Some(1) && run.stderr.contains(" --");
            let may_need_quotes = table.has_extras && run.stderr.contains("--quote '\"'");
            assert!(remedy.is_some() || is_refused || may_need_quotes, "{args:?}\n{}{run:#?}", table.text);
            let Some((name, arg)) = remedy.filter(|_| !table.has_extras) else { break };
            args.push(arg);
            args.extend((*name == "--header").then_some(&skip[..]));
            run = read(&table.text, &args);
        }
    });
}

#[test]
fn the_rows_that_are_read_are_printed_and_explained_as_they_were_read() {
    each_seed(1000..1200, |dice| {
        let table = Table::new(dice);
        let run = read(&table.text, &["--column=n"]);
        if run.status == Some(0) {
            let options = explained_options(&table.text, &["--column=n"]);
            let fixed = read(&table.text, &Vec::from_iter(options.iter().map(String::as_str)));
            assert_eq!(fixed.stdout, run.stdout, "{options:?}\n{}", table.text);
        }
        if table.is_all_read(&run) {
            let printed = Folder::new().with("a", &table.text).run_line("-c n --print kept a");
            assert_eq!(printed.output(), table.bare, "{}", table.text);
        }
    });
}
