//! The symbols of a semantics course, with their names in TeX. Base LaTeX has all of them.

/// Each symbol stands before its name. A symbol's first name is the one that is written.
const SYMBOLS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi \
πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma \
ΥUpsilon ΦPhi ΨPsi ΩOmega →rightarrow →to ←leftarrow ←gets ↑uparrow ↓downarrow ↔leftrightarrow ⇒Rightarrow ⇐Leftarrow \
⇔Leftrightarrow ⇔iff ⇓Downarrow ⇑Uparrow ⟶longrightarrow ⟹Longrightarrow ⟹implies ↦mapsto ↪hookrightarrow ⇀rightharpoonup \
·cdot ⋅cdot …ldots …dots ⋯cdots ⋮vdots ≈approx ≡equiv ∼sim ≃simeq ≅cong ≤leq ≤le ≥geq ≥ge ⩽leq ⩾geq ≠neq ≠ne ≺prec ⪯preceq ¬neg ¬lnot \
∧wedge ∧land ∨vee ∨lor ×times ÷div ±pm ∗ast ⋆star ∘circ •bullet ⊕oplus ⊗otimes ∞infty ⟨langle ⟩rangle ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil \
⊢vdash ⊣dashv ⊨models ⊤top ⊥bot ∈in ∉notin ∋ni ⊂subset ⊆subseteq ⊃supset ⊇supseteq ⊑sqsubseteq ⊒sqsupseteq ∪cup ∩cap \
⊔sqcup ⊓sqcap ⊎uplus ∖setminus ∅emptyset ∀forall ∃exists ∑sum ∏prod ∥parallel ∣mid ℓell ∂partial ∇nabla √surd ′prime";

pub fn tex_name(symbol: char) -> Option<&'static str> {
    SYMBOLS.split(' ').find_map(|entry| entry.strip_prefix(symbol))
}

pub const SUBSCRIPTS: &str = "₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9 ₊+ ₋- ᵢi ⱼj ₖk ₘm ₙn ₓx";
pub const SUPERSCRIPTS: &str = "⁰0 ¹1 ²2 ³3 ⁴4 ⁵5 ⁶6 ⁷7 ⁸8 ⁹9 ⁺+ ⁻- ⁱi ᵏk ⁿn **";

fn symbol_of(table: &str, name: &str) -> Option<char> {
    table
        .split(' ')
        .find_map(|entry| entry.chars().next().filter(|first| entry[first.len_utf8()..] == *name))
}

/// Text with its characters lowered or raised, if all of them can be.
pub fn script(table: &str, text: &str) -> Option<String> {
    text.chars().map(|c| symbol_of(table, c.encode_utf8(&mut [0; 4]))).collect()
}

/// A formula as plain text. What has no symbol stays as it is written.
pub fn from_tex(tex: &str) -> String {
    let mut out = String::new();
    let mut rest = tex.trim();
    while let Some(first) = rest.chars().next() {
        rest = &rest[first.len_utf8()..];
        let one = rest.chars().next().map_or(0, char::len_utf8);
        match first {
            '\\' => {
                let length =
                    rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len()).max(one);
                let name;
                (name, rest) = rest.split_at(length);
                match (symbol_of(SYMBOLS, name), name) {
                    (Some(symbol), _) => out.push(symbol),
                    (_, "{" | "}" | "_" | "%" | "&" | "#" | "$") => out += name,
                    (_, " " | "," | ";" | "quad" | "\\") => out.push(' '),
                    (_, "left" | "right" | "!") => {}
                    _ if name.starts_with("text") || name.starts_with("math") => {}
                    _ => out.extend(["\\", name]),
                }
            }
            '_' | '^' => {
                let braced = rest.strip_prefix('{').and_then(|inside| inside.split_once('}'));
                let (small, after) = braced.unwrap_or(rest.split_at(one));
                match script(if first == '_' { SUBSCRIPTS } else { SUPERSCRIPTS }, small) {
                    Some(small) => {
                        out += &small;
                        rest = after;
                    }
                    None => out.push(first),
                }
            }
            '{' | '}' => {}
            '\'' => out.push('′'),
            '\n' | '~' => out.push(' '),
            c => out.push(c),
        }
    }
    out
}
