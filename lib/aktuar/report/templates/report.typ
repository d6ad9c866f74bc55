// The look of the PDF. pdf.py turns the report's HTML into calls of these functions.
#let ink = rgb("#1f3a5f")
#let grey = rgb("#5f6b78")
#let rule = rgb("#d5dbe2")
#let red = rgb("#a8412a")

#let word(body) = math.class("normal", body)
// The font would set a subscript at 70 % of type that is already small.
#let attach(base, ..scripts) = math.attach(base,
  ..scripts.named().pairs().map(((place, script)) => (place, text(size: 1.17em, script))).to-dict())
// A formula that cannot break is shrunk, rather than cut at the margin.
#let fitted(body) = context {
  let (width, room) = (measure(body).width, 11.8cm)
  if width > room { box(scale(room / width * 100%, reflow: true, body)) } else { box(body) }
}
#let anchor(name) = [#metadata(none)#label(name)]
#let page-of(name) = context link(label(name), str(counter(page).at(label(name)).first()))

#let quiet(body) = text(fill: grey, size: 0.9em, weight: "regular", body)
#let faint(body) = text(fill: grey, body)
#let norwegian(body) = text(fill: grey, style: "italic", lang: "nb", body)
#let missing(body) = text(fill: red, style: "italic", body)
#let alert(body) = text(fill: red, weight: "bold", body)
#let post-id(body) = text(fill: ink, weight: "bold", body) + h(0.3em)
#let below(body) = linebreak() + text(weight: "regular", size: 0.92em, body)
#let paragraph(body) = parbreak() + body + parbreak()
// A heading's own space above it is lost at the top of a block.
#let introduction(opens-section: false, body) = { if opens-section { v(1.6em, weak: true) }; block(sticky: true, body) }
#let legend(body) = block(above: 0.55em, below: 0.7em, inset: (x: 4pt), {
  set par(justify: false, leading: 0.5em)
  text(fill: grey, size: 8.3pt, body)
})
#let reading(body) = block(above: 0.8em, below: 0.9em, breakable: false, inset: (left: 7pt, y: 1.5pt),
  stroke: (left: 1.5pt + rgb("#c9972b")), text(fill: grey, size: 8.8pt, body))
#let own-words(body) = block(inset: (left: 9pt, y: 2pt), stroke: (left: 1.5pt + ink), body)
#let signature(body) = block(breakable: false, above: 1em, v(1.3cm) + block(width: 8.5cm, inset: (top: 5pt),
  stroke: (top: 0.5pt + ink), { set par(spacing: 0.6em, justify: false); body }))
#let calculation(code) = block(width: 100%, fill: rgb("#f3f6f9"), inset: 5pt, sticky: true,
  breakable: code.split("\n").len() > 30, text(size: 0.96em, raw(code, block: true)))
#let picture(body) = block(breakable: false, width: 100%, body)
#let lead(body) = block(sticky: true, above: 1.1em, below: 0.6em, text(fill: ink, weight: "bold", size: 0.95em, body))
#let chapter(body) = pagebreak(weak: true) + text(lang: "en", body)
// It is read from end to end, so its type is larger, its chapters run on, and its linked figures are not bright.
#let main-part(body) = {
  set text(size: 11.5pt)
  set par(leading: 0.68em, spacing: 1.05em)
  show heading.where(level: 1): set text(size: 16pt)
  show heading.where(level: 2): set text(size: 12.5pt)
  show link: set text(fill: ink)
  body
}
#let title(level, name, body) = [#if level < 3 { v(1.6em, weak: true) }#heading(level: level, outlined: level < 3, body)#if name != "" { label(name) }]

#let post(name, body) = block(breakable: false, width: 100%, above: 1.1em, below: 1em, {
  if name != "" { anchor(name) }
  body
})
#let post-head(name, source) = block(width: 100%, fill: rgb("#f3f6f9"), stroke: (top: 0.5pt + ink), inset: 4pt,
  below: 0.35em, {
    set par(justify: false)
    set text(size: 9.5pt)
    grid(columns: (1fr, auto), column-gutter: 1em, name, source)
  })

#let figures(kind: "", aligned: (), wide: 0, anchors: (), caption: none, head: (), rows: 0, needs: (), roomy: false, ..cells) = {
  let count = aligned.len()
  let columns = range(count).map(at => if at == wide { 1fr } else { auto })
  // Headings wrap, and would otherwise take the room that the names need.
  if kind == "columns" { columns = (auto,) + (1fr,) * (count - 1) }
  if kind == "names" { columns = (if roomy and count < 6 { 2.6fr } else { 1.6fr },) + (1fr,) * (count - 1) }
  if kind == "key" { columns = (1fr,) + (2.4cm,) * (count - 1) }
  if kind == "even" { columns = (1fr,) * count }
  if kind == "working" { columns = (2.1cm, 1fr, auto) }
  if kind == "text" { columns = (1fr, 2.1fr) }
  if kind == "readings" { columns = (auto, 2.6cm, 1fr) }
  if kind == "sources" { columns = (auto, 1fr, 1.3fr, 0.6fr, auto) }
  if kind == "constants" { columns = (1.3fr, auto, 1fr, auto) }
  if kind == "register" { columns = (auto, 1fr, auto, 1.1fr) }
  if kind == "checks" { columns = (auto, 1.3fr, 1fr) }
  if kind == "assets" { columns = range(count).map(at => if at == 0 { 1.7fr } else if aligned.at(at) == right { auto } else { 1fr }) }
  if kind in ("matrix", "foreign") { columns = (auto,) * count }
  // With too few or too many widths, the cells would run on into the wrong columns.
  if columns.len() != count { columns = (1fr,) * count }
  let size = if kind == "headline" { 10.5pt } else if kind in ("working", "text", "findings", "key") { 9.3pt } else { 8.6pt }
  if roomy { size = if count > 6 { 9.3pt } else { 10pt } }
  if count > 8 { size = 8pt }
  // `needs` is each column's longest word. Where the words would collide, the columns fit them and the type shrinks.
  if kind not in ("working", "text", "findings", "readings") and needs.len() == count {
    let room = (17cm - count * 8pt) / 0.52
    let shared = if kind in ("columns", "names", "even") and count > 1 { calc.max(..needs.slice(1)) * (count + if roomy and kind == "names" and count < 6 { 1.6 } else { 0.6 }) } else { 0 }
    if shared * size > room { columns = needs.map(need => calc.max(need, 11) * 1fr) }
    let words = if shared * size > room { needs.map(need => calc.max(need, 11)) } else { needs }
    size = calc.min(size, room / calc.max(words.sum(), 1))
  }
  set text(size: calc.max(size, 4pt), number-width: "tabular")
  set par(justify: false, leading: if kind == "working" { 0.7em } else { 0.45em })
  show table.cell.where(y: 0): it => if head.len() > 0 { text(fill: ink, weight: "bold", it) } else { it }
  show table.cell.where(x: 0): it => if kind == "working" { text(fill: grey, size: 0.92em, it) } else { it }
  show table.cell.where(y: rows): it => if kind == "headline" { strong(it) } else { it }
  show link: it => if kind == "headline" { box(width: 2.3em, text(size: 0.75em, weight: "regular", it)) } else { it }
  let plain = kind == "working"
  block(breakable: rows > if roomy { 12 } else { 30 } or (roomy and kind == "even" and rows > 4) or kind in ("text", "findings", "readings", "foreign", "checks"), above: if plain { 0pt } else { 1em },
    below: if plain { 0pt } else { 1.1em }, {
      anchors.map(anchor).join()
      if caption != none { block(sticky: true, below: 0.4em, inset: (x: 4pt), faint(caption)) }
      table(
        columns: columns,
        align: (x, y) => aligned.at(x) + if plain { horizon } else if y == 0 and head.len() > 0 { bottom } else { top },
        inset: (x: if count > 8 { 3pt } else if roomy and count < 6 { 6pt } else { 4pt }, y: if plain { 3pt } else if roomy { 4.4pt } else { 3.2pt }),
        stroke: (x, y) => if plain { none } else if y == 0 and head.len() > 0 { (bottom: 0.7pt + ink) } else { (bottom: 0.3pt + rule) },
        ..if head.len() > 0 { (table.header(..head),) },
        ..cells,
      )
    })
}

#let report(cover, body) = {
  set document(title: cover.undertaking + ": " + cover.title + ", " + cover.date, date: none)
  set text(font: ("Libertinus Serif", "DejaVu Serif", "DejaVu Sans"), size: 10.3pt, lang: cover.language,
    fill: rgb("#1c2430"))
  set par(justify: true, leading: 0.58em, spacing: 0.9em)
  show math.equation: set text(font: "STIX Two Math", size: 0.95em, top-edge: "bounds", bottom-edge: "bounds")
  // These only steer the line breaks. In the PDF's text they would make a search for the word fail.
  show "\u{200b}": box()
  show "\u{2060}": none
  show raw: set text(size: 0.95em)
  show link: set text(fill: rgb("#1f5c9e"))
  show heading: set text(fill: ink)
  show heading: set par(justify: false)
  show heading.where(level: 1): set text(size: 17pt)
  show heading.where(level: 1): set block(below: 0.8em)
  show heading.where(level: 2): set text(size: 12pt)
  show heading.where(level: 2): set block(above: 1.7em, below: 0.7em)
  show heading.where(level: 3): set text(size: 10.3pt)
  show heading.where(level: 4): set text(size: 9.8pt)
  let draft = if cover.draft != "" { text(fill: red, weight: "bold", tracking: 0.15em, cover.draft) }
  set page(paper: "a4", margin: (x: 2cm, top: 2.3cm, bottom: 2.1cm), header: align(right, text(size: 9pt, draft)))

  let masthead(large, small) = {
    set par(justify: false)
    text(size: 12pt, fill: grey, tracking: 0.1em, upper(cover.title))
    block(above: 0.9em, below: 1.3em, text(size: large, fill: ink, hyphenate: false, cover.undertaking))
    text(size: small, cover.subject + linebreak() + cover.dated)
    v(small - 8pt)
    line(length: 100%, stroke: 1pt + ink)
  }

  if not cover.is_short { page({
    set par(justify: false)
    v(1.2cm)
    masthead(27pt, 14pt)
    v(0.5cm)
    text(size: 12pt, fill: ink, weight: "bold", cover.contents)
    show link: set text(fill: rgb("#1c2430"))
    show outline.entry.where(level: 1): set block(above: 0.9em, sticky: true)
    show outline.entry.where(level: 1): set text(weight: "bold")
    set outline.entry(fill: none)
    // The largest type in which the contents leave room for the colophon.
    context {
      let room = 24.8cm - here().position().y
      let sized = ((9.3pt, 2), (8.6pt, 2), (8pt, 2), (7.4pt, 2), (9.3pt, 1)).map(((size, depth)) => {
        set par(leading: if size < 9pt { 0.5em } else { 0.58em })
        text(size: size, outline(title: none, indent: 1em, depth: depth))
      })
      let height(contents) = measure(block(width: 7.9cm, contents)).height
      let contents = sized.find(one => height(one) / 2 < room or one == sized.last())
      let whole = height(contents)
      if whole < 8cm or contents == sized.last() { contents } else { block(height: whole / 2 + 1cm, columns(2, gutter: 1.2cm, contents)) }
    }
    v(1fr)
    quiet(cover.colophon)
  }) }

  counter(page).update(1)
  set page(
    header: text(size: 8.5pt, fill: grey, grid(columns: (1fr, auto), column-gutter: 1em,
      cover.undertaking + ", " + cover.date, text(size: 9pt, draft))),
    footer: context text(size: 8.5pt, fill: grey, grid(columns: (1fr, auto, 1fr), align: (left, center, right), [],
      (cover.page, str(counter(page).get().first()), cover.of, str(counter(page).final().first())).join(" "), cover.fingerprint)),
  )
  if cover.is_short { masthead(21pt, 11.5pt) + body + block(above: 1.5em, quiet(cover.colophon)) } else { body }
}
