//! A policy in words for people. Other rules never pass under the name of a built-in policy.

use super::list::Action;
use super::written::{TWO_RULES, pick_name};
use super::{Policy, built_in_names};

/// The most characters of a name that fit into a line of a report.
const MAX_LABEL: usize = 60;
/// The name under which reports show bounds for every algorithm.
const EVERY: &str = "every";
/// Greek and Cyrillic letters and digits, each before the Latin letter that it can be taken for.
const LOOK_ALIKES: &str = "аaαaвbβbсcϲcԁdеeεeɡgԍgһhнhηhіiιiıiӏl1lмmμmпnрpρpгrѕsтtτtυuνvѵvуyγy";

/// Whether a character shows nothing, or changes how its neighbours are shown.
fn is_invisible(c: char) -> bool {
    let format = matches!(c, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{feff}')
        || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}')
        || matches!(c, '\u{fe00}'..='\u{fe0f}' | '\u{fff9}'..='\u{ffff}' | '\u{e0000}'..);
    let filler = matches!(c, '\u{115f}' | '\u{1160}' | '\u{3164}' | '\u{ffa0}');
    c.is_control() || format || filler
}

/// The Latin letters that a name reads as.
fn reading(name: &str) -> String {
    let latin = |c: char| match c {
        'ａ'..='ｚ' => char::from(b'a' + (u32::from(c) - u32::from('ａ')) as u8),
        _ if c.is_ascii_alphabetic() => c,
        _ => LOOK_ALIKES.chars().skip_while(|known| *known != c).nth(1).unwrap_or(c),
    };
    name.to_lowercase().chars().filter(|c| c.is_alphanumeric()).map(latin).collect()
}

impl Policy {
    /// The name as reports show it: visible characters only, not too long, and marked if it reads
    /// as that of a built-in policy whose rules are not these.
    pub fn label(&self) -> String {
        let visible: String = self.name.chars().filter(|c| !is_invisible(*c)).collect();
        let name: String = visible.trim().chars().take(MAX_LABEL).collect();
        let mut reserved = built_in_names().into_iter().chain([EVERY]);
        match reserved.find(|known| reading(known) == reading(&name)) {
            Some(known) if self.same_as_built_in() != Some(known) => {
                format!("{known} (other rules)")
            }
            _ if name.is_empty() => "unnamed".into(),
            _ => name.trim_end().into(),
        }
    }

    /// The name of the register at a position.
    #[doc(hidden)]
    pub fn register_name(&self, register: usize) -> &str {
        &self.written.registers[register]
    }

    /// The rules for people, a line each.
    pub fn rules_text(&self) -> String {
        let one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        let clause = |opening: &str, texts: &[String], joint: &str| match texts {
            [] => String::new(),
            _ => format!("{opening}{}", one_line(&texts.join(joint))),
        };
        if let Some((first, next)) = self.two_rules() {
            let lines = TWO_RULES.into_iter().zip([first, next]).map(|(key, rule)| {
                let pick = pick_name(Action::Start(rule.pick));
                let texts = rule.texts();
                format!("{key}: {pick}{}\n", clause(" where ", &texts, " and "))
            });
            return lines.collect();
        }
        let parameters = (self.written.parameters.iter())
            .map(|(name, value)| format!("{name} = {}\n", one_line(&value.text())));
        let rules = self.written.rules.iter().enumerate().map(|(i, rule)| {
            let key = if self.is_list() { format!("rule {}", i + 1) } else { TWO_RULES[i].into() };
            let conditions = clause(" where ", &rule.conditions, " and ");
            let sets = clause("; set ", &rule.sets, ", ");
            format!("{key}: {}{conditions}{sets}\n", pick_name(rule.action))
        });
        parameters.chain(rules).collect()
    }
}
