//! Files as people save them give the clean file's result, or a message that names the cause.

use jamsearch_sim::input::Source;
use jamsearch_sim::number::parse;
use jamsearch_sim::{Instance, Policy, Rational, SimulateError, simulate};

const CSV: &str = "event,time,size,count\nrelease,0,2.5,3\nrelease,1,4,\nfault,6,,\nend,9,,\n";
const JSON: &str = r#"{"releases": [{"time": 0, "size": 2.5, "count": 3}, {"time": 1, "size": 4}],
    "faults": [6], "horizon": 9}"#;

fn read(bytes: impl AsRef<[u8]>) -> Result<Instance, String> {
    let source = Source::read("file", bytes.as_ref());
    source.and_then(|source| Instance::read(&source)).map_err(|error| error.to_string())
}

/// The ways in which editors save one text.
fn saved(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \n\n ").into(),
        text.to_uppercase().into(),
        text.trim_end().into(),
        format!("{text}\u{1a}").into(),
    ]
}

#[test]
fn encodings_line_ends_and_letter_case_do_not_matter() {
    for bytes in [saved(CSV), saved(JSON)].concat() {
        assert_eq!(read(&bytes), Ok(read(JSON).unwrap()), "{}", String::from_utf8_lossy(&bytes));
    }
    for bytes in saved(include_str!("../../policies/pg.toml")) {
        let policy = Policy::read(&Source::read("file", &bytes[..]).unwrap()).unwrap();
        assert_eq!(policy.same_as_built_in(), Some("pg"));
    }
}

#[test]
fn spreadsheet_layouts_do_not_matter() {
    let german = CSV.replace(',', ";").replace('.', ",");
    for text in [
        format!("Release and fault times, 2nd try\n,,,\n{CSV},,,\n# done\n"),
        format!("sep=;\n{german}"),
        german.replace(';', "\t"),
        CSV.replace(',', " , "),
        CSV.replace('\n', ",,\n"),
        CSV.replace("2.5", "\"2,5\""),
        CSV.replace("count", "count,note").replace("2.5,3", "2.5,3,\"small, early\""),
        CSV.replace("2.5", "2 1/2"),
        CSV.replace("2.5", "'5/2"),
        CSV.replace("2.5", "\"=\"\"5/2\"\"\""),
        CSV.replace("2.5,3", "2.500,3.0"),
        CSV.replace("6,,", "6,NA,NaN"),
        CSV.replace("fault", "event,time,size,count\nfault"),
        ",size,Time,event,count,time_decimal\n0,5/2,0,release,3,0\n1,4,1,release\n2,,6,fault\n3,,9,end".into(),
    ] {
        assert_eq!(read(&text), Ok(read(JSON).unwrap()), "{text}");
    }
    assert_eq!(read([b"Gr\xf6\xdfen\n", CSV.as_bytes()].concat()), read(JSON));
}

#[test]
fn a_code_page_is_never_guessed_for_a_name() {
    let with = |line: &[u8]| {
        let bytes = [line, b"\n[first]\npick = 'largest'\n[next]\npick = 'largest'"].concat();
        Policy::read(&Source::read("file", &bytes[..]).unwrap())
    };
    assert!(with(b"# gr\xf6\xdfte").is_ok());
    assert!(
        with(b"name = 'gr\xf6\xdfte'").unwrap_err().to_string().contains("save the file as UTF-8")
    );
}

#[test]
fn a_separator_is_read_only_where_the_file_leaves_no_doubt() {
    let end = |delimiter: &str, size: &str, end: &str| {
        let text = format!("event|time|size\nrelease|0|\"{size}\"\nend|\"{end}\"");
        read(text.replace('|', delimiter)).map(|instance| instance.horizon)
    };
    for (delimiter, size, text, value) in [
        (",", "1", "1.250", "1.25"),
        (";", "1", "1,250", "1.25"),
        (";", "0,5", "1.250", "1250"),
        (";", "0.5", "1.250", "1.25"),
        (",", "0.5", "1,250", "1250"),
        (",", "1", "1,250,000", "1250000"),
        (",", "1", "1,250.5", "1250.5"),
        (";", "1", "1.250,5", "1250.5"),
        (";", "1", "1\u{a0}250,5", "1250.5"),
        (";", "1", "1,5E+3", "1500"),
    ] {
        assert_eq!(end(delimiter, size, text), parse(value), "{text}");
    }
    for (delimiter, text) in [(",", "1,250"), (";", "1.250"), ("\t", "1,250")] {
        assert!(end(delimiter, "1", text).unwrap_err().contains("could be 1250 or 1.25"));
    }
}

#[test]
fn a_mistake_has_its_place_and_cause() {
    for (text, expected) in [
        (CSV.replace("2.5", "0"), "file:2:11: a size must be above 0"),
        (CSV.replace("\nfault,6", "\r\n\r\n# x\nfault,-6"), "file:6:7: a time cannot be negative"),
        (CSV.replace("2.5", "1/0"), "file:2:11: `1/0` divides by zero"),
        (CSV.replace("2.5", "NaN"), "file:2:11: `NaN` is not a number"),
        (CSV.replace("2.5", "02-May"), "`02-May` looks like a date"),
        (CSV.replace("2.5", "5/2/2024"), "looks like a date"),
        (CSV.replace("2.5", "2024-05-02 00:00:00"), "looks like a date"),
        (CSV.replace("2.5", "2,5"), "file:2:15: this cell has no column"),
        (CSV.replace("2.5", ""), "this row needs its `size`"),
        (CSV.replace("6,,", "6,5,"), "a row `fault` has no `size`"),
        (CSV.replace("6,,", "6,,3"), "unless a column `every`"),
        (CSV.replace("count", "cuont"), "file:1:17: unknown column `cuont`; did you mean `count`?"),
        (CSV.replace("fault", "faults"), "did you mean `fault`?"),
        (
            CSV.replace("count", "count,note").replace(",3", ",3,\"open"),
            "file:2:1: a quote in this row",
        ),
        (format!("{CSV}end,10"), "already put the end at 9"),
        (format!("fault,3\n{CSV}"), "file:1:1: the header"),
        ("event,time,size\nrelease,0,1".into(), "needs a row `end`"),
        (JSON.replace("horizon", "horizn"), "file:2:20: unknown key `horizn`; did you mean"),
        (JSON.replace("2.5", "-1"), "file:1:35: a size must be above 0"),
        (JSON.replace("2.5", "NaN"), "file:1:35: not valid JSON: NaN and Infinity"),
        (JSON.replace("2.5", "5/2"), "a fraction needs quotes"),
        (JSON.replace("[6]", "[6,]"), "a comma cannot follow the last item"),
        (JSON.replacen('{', r#"{"format": "jamsearch-instance/2", "new": 1, "#, 1), "newer format"),
        ("PK\u{3}\u{4}".into(), "save the sheet as CSV"),
    ] {
        let message = read(&text).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let faults = |list: String| JSON.replace("[6]", &format!("[{list}6]"));
    for (text, expected) in [
        (JSON.replace("2.5", "1e999999999"), "an exponent may be at most 400"),
        (JSON.replace("2.5", &"7".repeat(5001)), "at most 5000 digits"),
        (faults("[".repeat(100_000)), "at most 64 deep"),
        (faults("1,".repeat(1_500_000)), "at most 1500000 items"),
        (faults("1e400,".repeat(80_000)), "at most 100000000 bits"),
        (CSV.replace("fault", &("\n".repeat(9 << 20) + "fault")), "over 8 MiB of empty lines"),
        (CSV.replace("9,,", &",".repeat(1 << 20)), "at most 1 MiB"),
    ] {
        let message = read(&text).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
    let unending = Source::read("file", std::io::repeat(b' ')).unwrap_err();
    assert!(unending.to_string().contains("at most 200 MiB"));
    let toml = |text: String| Policy::read(&Source::new("file", text)).unwrap_err().to_string();
    assert!(toml("#".repeat(2 << 20)).contains("at most 1 MiB"));
    assert!(toml(format!("name = {}", "[".repeat(100_000))).contains("not valid TOML"));
}

#[test]
fn a_common_denominator_past_the_limit_is_refused() {
    let rows: String = (1..50_000).map(|k| format!("release,0,1/{k}\n")).collect();
    let instance = read(format!("event,time,size\n{rows}end,1")).unwrap();
    let outcome = simulate(&instance, &Policy::built_in("pg").unwrap(), &Rational::ONE);
    assert_eq!(outcome, Err(SimulateError::TooManyDigits));
}

#[test]
fn an_error_value_is_refused_in_any_column_and_language() {
    let values = "#N/A #DIV/0! #NAME? #WERT! #NV #¡VALOR! #¿NOMBRE? #ЗНАЧ! #Н/Д #N/B #YOK #Δ/Υ \
                  #HIÁNYZIK #ПОСИЛАННЯ! #名前? Err:502 Fehler:522";
    let row = ["0", "release", "3", "1", "late"];
    for (value, first) in values.split(' ').flat_map(|value| (0..5).map(move |i| (value, i))) {
        let rotated = |mut cells: [&str; 5]| {
            cells.rotate_left(first);
            cells.join(";")
        };
        let header = rotated(["time", "event", "size", "count", "note"]);
        let end = rotated(["9", "end", "", "", ""]);
        for column in 0..5 {
            let mut cells = row;
            cells[column] = value;
            let line = rotated(cells);
            let place = 1 + line[..line.find(value).unwrap()].chars().count();
            let message = read(format!("{header}\n{end}\n{line}\n")).unwrap_err();
            let expected = format!("file:3:{place}: `{value}` is a spreadsheet's error value");
            assert!(message.starts_with(&expected), "{message}");
        }
    }
}

#[test]
fn a_row_with_the_shape_of_an_event_is_no_comment() {
    let by_time = "time,event,size,count\n9,end,,\n";
    for (text, rows) in [
        (CSV, &["#release,0,3,1", "# fault,7", "#X,0,3,1", "####,7,,", "#oops,7,,", "#REF!"][..]),
        (CSV, &["\"#N/A\",7,,", " #fault,7,,", "#REF!,,,", "#ÅÄÖ,#ÅÄÖ", "#release,0,\"2,5\",1"]),
        (by_time, &["####,release,3,1", "# 5,fault", "#no value,fault,,", "#غير_متاح,fault,,"]),
    ] {
        for row in rows {
            let message = read(format!("{text}{row}\n")).unwrap_err();
            let place = format!("file:{}:1: ", text.lines().count() + 1);
            let names_it = message.contains("shape of an event") || message.contains("error value");
            assert!(message.starts_with(&place) && names_it, "{message}");
            assert!(read(format!("{row}\n{text}")).is_err(), "{row}");
        }
    }
}

#[test]
fn real_comments_are_skipped() {
    for comment in [
        "#",
        "########",
        "#,,,",
        "#TODO!",
        "#seed,42",
        "# sizes 1,2,4",
        "# sizes: 1, 2, 4, 8",
        "# fault, then a release",
        "# written on May 3, 2024,,",
        "#event,time,size,count",
        "# rows with #N/A, #REF! were mended",
        "# an \"open quote, and more",
        "  # indented",
        ",# in the second column,,",
        "\"# quoted, by a spreadsheet\",,,",
    ] {
        let text =
            format!("{comment}\n{}{comment}", CSV.replace("fault", &format!("{comment}\nfault")));
        assert_eq!(read(text), Ok(read(JSON).unwrap()), "{comment}");
    }
    for note in ["#1", "# first", "#urgent!", "see #N/A", "id:502"] {
        let text = CSV.replace("count", "count,note").replace("2.5,3", &format!("2.5,3,{note}"));
        assert_eq!(read(text), Ok(read(JSON).unwrap()), "{note}");
    }
}

#[test]
fn nesting_of_any_depth_is_read_or_refused_on_a_small_stack() {
    let test = || {
        let policy = |text: String| Policy::read(&Source::new("file", text)).is_ok();
        for depth in (1..=100).chain([10_000]) {
            let nest = |open: &str, inner: &str, close: &str| {
                format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
            };
            for (open, close) in [("(", ")"), ("-", ""), ("floor(", ")"), ("max(0,", ")")] {
                let rule =
                    format!("{{pick = 'wait', where = 'work < {}'}}", nest(open, "1", close));
                assert_eq!(policy(format!("rules = {rule}")), depth <= 32, "{open} {depth}");
            }
            let dotted = |dots: usize| format!("{{{}a = ", "a.".repeat(dots));
            for (open, close) in [
                ("[", "]"),
                ("[}", ""),
                ("[{a=", "}]"),
                (&dotted(0), "}"),
                (&dotted(20), "}"),
                (&dotted(78), "}"),
            ] {
                assert!(!policy(format!("name = {}", nest(open, "1", close))));
            }
            assert!(!policy(nest("a.", "a = 1", "")));
            assert!(read(JSON.replace("[6]", &nest("[[", "6", "]]"))).is_err());
            assert!(read(JSON.replace("[6]", &nest("{\"from\":", "6", "}"))).is_err());
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}
