//! A LaTeX document around one picture. The page is the picture's size, and the picture needs
//! nothing from the document but its package, so it can be copied into a paper.

/// The document. `setup` is further lines of the preamble, and `name` is that of the picture's box.
pub(crate) fn around(picture: &str, package: &str, setup: &str, name: &str) -> String {
    format!(
        r"% Compile with pdflatex, or copy the tikzpicture into a paper that loads {package}.
\documentclass{{article}}
\usepackage{{{package}}}
{setup}\newsavebox{{\{name}}}
\begin{{document}}
\begin{{lrbox}}{{\{name}}}
{picture}\end{{lrbox}}
% The page is the size of the picture.
\pdfpagewidth=\wd\{name} \pdfpageheight=\ht\{name} \hoffset=-1in \voffset=-1in
\shipout\box\{name}
\end{{document}}
"
    )
}
