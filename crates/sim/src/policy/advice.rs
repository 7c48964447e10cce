//! What to write in place of notation that rules do not have, or why it cannot be written.

use super::expression::is_word;
use crate::input::typography;

const NOT_EQUAL: &str = "rules have no \"not equal\"; in a list of rules, write one rule with `<` \
                         and one with `>`";
const OR: &str = "all of a rule's conditions must hold; in a list of rules, write one rule for \
                  each alternative";
const NOT: &str = "write the opposite comparison, such as `>=` for \"not `<`\"";
const REMAINDER: &str = "for a remainder of 0, write `a divides b`";
const IRRATIONAL: &str = "every number here is an exact fraction, which a root, a logarithm, π or \
                          φ seldom is; write a fraction near it, such as `1.4142` or `99/70` for √2";

/// Advice on the `rest` of a text that cannot be read, which comes after `read`.
pub(super) fn on_rest(read: &str, rest: &str) -> Option<&'static str> {
    let first = rest.chars().next()?;
    let starts = |symbols: &[&str]| symbols.iter().any(|symbol| rest.starts_with(symbol));
    let word = rest.split(|c| !is_word(c)).next().unwrap_or_default().to_lowercase();
    let follows_a_value = read.trim_end().ends_with(|c| is_word(c) || c == ')');
    Some(match first {
        _ if starts(&["!=", "≠", "<>", "~="]) => NOT_EQUAL,
        _ if starts(&["=<", "=>"]) => "write `<=` or `>=`",
        _ if starts(&["||", "∨"]) || word == "or" => OR,
        _ if word == "mod" => REMAINDER,
        '%' | '|' | '∣' => REMAINDER,
        '!' | '¬' => NOT,
        '√' => IRRATIONAL,
        '&' => "write `and` between two conditions, and give each entry of `set` its own text",
        ',' if has_comma_in_a_number(&format!("{read}{rest}")) => {
            "a number has a decimal point and no commas, as in `1.5` or `1000`"
        }
        _ if word == "divides" => return None,
        _ if follows_a_value && (is_word(first) || first == '(') => {
            "a product needs its `*`, as in `2 * size`"
        }
        _ => return typography::cause(first),
    })
}

/// Advice on a name, in lower case, that has no meaning in the policy.
pub(super) fn on_name(name: &str) -> Option<&'static str> {
    Some(match name {
        "sqrt" | "cbrt" | "root" | "log" | "ln" | "log2" | "exp" | "pi" | "π" | "phi" | "φ" => {
            IRRATIONAL
        }
        "pow" => "write a power as `speed^2`",
        "not" => NOT,
        "s" => "it stands for `speed` only if no parameter or register is called `s` or `speed`",
        _ => return None,
    })
}

/// Advice on a token such as `2work`, which starts with a digit and is no number.
pub(super) fn on_number(token: &str) -> Option<String> {
    let (number, name) = token.split_at(token.find(char::is_alphabetic)?);
    let is_exponent = name.trim_start_matches(['e', 'E']).chars().all(|c| !c.is_alphabetic());
    (!is_exponent).then(|| format!("a product needs its `*`: write `{number} * {name}`"))
}

fn has_comma_in_a_number(text: &str) -> bool {
    let is_inside = |w: &[u8]| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit();
    text.as_bytes().windows(3).any(is_inside)
}
