//! Typesets a fitted formula as MathML, which browsers draw without a script or a download.

use jamsearch_figures::escape::xml;

/// A formula as [`Piece::formula`](crate::Piece::formula) writes it: a polynomial, a quotient of two,
/// or 1 plus such a quotient.
pub(super) fn mathml(formula: &str) -> String {
    let body = match formula.split_once('/') {
        None => polynomial(formula),
        Some((above, below)) => {
            let (sum, above) = above.split_at(if above.starts_with("1 + ") { 4 } else { 0 });
            let [sum, above, below] = [sum, above, below].map(polynomial);
            format!("{sum}<mfrac><mrow>{above}</mrow><mrow>{below}</mrow></mfrac>")
        }
    };
    format!("<math displaystyle=\"true\" alttext=\"{}\">{body}</math>", xml(formula))
}

fn polynomial(text: &str) -> String {
    let parts = text.split([' ', '*', '(', ')']).filter(|part| !part.is_empty());
    let typeset = parts.map(|part| match (part, part.strip_prefix("s^")) {
        (_, Some(power)) => format!("<msup><mi>s</mi><mn>{}</mn></msup>", xml(power)),
        ("s", _) => "<mi>s</mi>".into(),
        ("+", _) => "<mo form=\"infix\">+</mo>".into(),
        ("-", _) => "<mo form=\"infix\">−</mo>".into(),
        (number, _) => format!("<mn>{}</mn>", xml(number)),
    });
    typeset.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fractions_are_stacked_and_powers_raised() {
        let outline = |formula| {
            let typeset = mathml(formula).replace("<mrow>", "{").replace("</mrow>", "}");
            let typeset = typeset.replace("<msup><mi>s</mi>", "s^");
            typeset.split('<').filter_map(|tag| Some(tag.split_once('>')?.1)).collect::<String>()
        };
        assert_eq!(outline("1 + 8/(s^3 - 4*s)"), "1+{8}{s^3−4s}");
        assert_eq!(outline("(s + 1)/(2*s)"), "{s+1}{2s}");
        assert_eq!(outline("(1 + s)/s^2"), "{1+s}{s^2}");
        assert_eq!(outline("3 - s"), "3−s");
    }
}
