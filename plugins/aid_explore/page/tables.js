// A table to sort and select in. Only the rows in sight exist, so that thousands cost no more than ten.
// Bokeh 3.9's DataTable shows new data only if the number of rows changes, and is slow to redraw.

const ROW_HEIGHT = 22 // as in page.css
const SPARE_ROWS = 4

const NUMBER_FORMATS = Object.fromEntries(
  Object.entries({
    whole: {maximumFractionDigits: 0},
    bits: {minimumFractionDigits: 2, maximumFractionDigits: 2},
    change: {minimumFractionDigits: 2, maximumFractionDigits: 2, signDisplay: "exceptZero"},
  }).map(([kind, options]) => [kind, new Intl.NumberFormat("en-US", options)])
)
const NATURAL_ORDER = new Intl.Collator("en", {numeric: true})

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties)
  element.append(...children)
  return element
}

class Table {
  // `picked` gets the keys of the rows that the user selects.
  constructor(id, picked) {
    this.box = document.getElementById(id)
    this.picked = picked
    this.selected = new Set()
    this.sorting = null // the title of a column, and 1 or -1
    this.anchor = 0 // the place of the last row picked, from which Shift extends
    this.scrolled = this.height = 0 // kept here, since to ask the box would force a layout
    this.head = make("tr")
    this.body = make("tbody")
    this.box.append(make("table", {}, make("thead", {}, this.head), this.body))
    this.box.onscroll = () => this.measure()
    this.box.onkeydown = (event) => this.press(event)
    new ResizeObserver(() => this.measure()).observe(this.box)
    this.fill({columns: [], keys: []})
  }

  // `contents` is a TableContents of tables.py.
  fill(contents) {
    this.contents = contents
    this.head.replaceChildren(...contents.columns.map((column) => this.heading(column)))
    this.order = contents.keys.map((_, row) => row)
    const column = contents.columns.find(({title}) => title == this.sorting?.title)
    if (column) {
      const compare = column.kind == "text" ? NATURAL_ORDER.compare : (a, b) => a - b
      this.order.sort((a, b) => this.sorting.sign * compare(column.cells[a], column.cells[b]))
    }
    this.draw()
  }

  select(keys, reveal) {
    const isSame = keys.length == this.selected.size && keys.every((it) => this.selected.has(it))
    this.selected = new Set(keys)
    if (!isSame) this.draw()
    const place = reveal ? this.order.findIndex((row) => this.isSelected(row)) : -1
    if (place >= 0) this.reveal((this.anchor = place))
  }

  isSelected(row) {
    return this.selected.has(this.contents.keys[row])
  }

  heading({title, kind, width}) {
    const sign = title == this.sorting?.title ? this.sorting.sign : 0
    const cell = make("th", {className: kind, title}, title)
    if (width) cell.style.width = `${width}px`
    if (sign) cell.ariaSort = sign > 0 ? "ascending" : "descending"
    if (this.contents.sortable) {
      cell.onclick = () => {
        this.sorting = {title, sign: -sign || 1}
        this.fill(this.contents)
      }
    }
    return cell
  }

  measure() {
    this.scrolled = this.box.scrollTop
    this.height = this.box.clientHeight
    this.draw()
  }

  reveal(place) {
    const highest = place * ROW_HEIGHT, lowest = (place + 2) * ROW_HEIGHT - this.height
    if (this.scrolled > highest) this.box.scrollTop = highest
    else if (this.scrolled < lowest) this.box.scrollTop = lowest
  }

  draw() {
    const total = this.order.length, inSight = Math.ceil(this.height / ROW_HEIGHT)
    const last = Math.min(Math.floor(this.scrolled / ROW_HEIGHT) + inSight + SPARE_ROWS, total)
    const first = Math.max(last - inSight - 2 * SPARE_ROWS, 0)
    const gap = (rows) => make("tr", {style: `height: ${rows * ROW_HEIGHT}px`})
    const lines = this.order.slice(first, last).map((row, at) => this.line(row, first + at))
    this.body.replaceChildren(gap(first), ...lines, gap(total - last))
  }

  line(row, place) {
    const cells = this.contents.columns.map(({kind, cells: {[row]: value}}) => {
      const text = kind == "text" ? value : value == null ? "" : NUMBER_FORMATS[kind].format(value)
      return make("td", {className: kind, title: kind == "text" ? text : ""}, text)
    })
    const line = make("tr", {ariaSelected: this.isSelected(row)}, ...cells)
    line.style.color = this.contents.colours?.[row] ?? ""
    line.onclick = (event) => this.pick(place, event)
    return line
  }

  press(event) {
    const place = this.anchor + {ArrowUp: -1, ArrowDown: 1}[event.key]
    if (place in this.order) {
      event.preventDefault()
      this.pick(place, {})
      this.reveal(place)
    }
  }

  pick(place, {shiftKey, ctrlKey, metaKey}) {
    const keyAt = (row) => this.contents.keys[row], key = keyAt(this.order[place])
    let keys = [key]
    if (this.contents.multiple && shiftKey) {
      const [from, to] = [this.anchor, place].sort((a, b) => a - b)
      keys = this.order.slice(from, to + 1).map(keyAt)
    } else {
      this.anchor = place
      if (this.contents.multiple && (ctrlKey || metaKey)) {
        keys = [...this.selected].filter((it) => it != key).concat(this.selected.has(key) ? [] : key)
      }
    }
    this.select(keys)
    this.picked(keys)
  }
}
