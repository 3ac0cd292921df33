// The browser's end of channel.py, and files in and out, which Bokeh's widgets cannot limit or offer.

let serial = 0

// Make a request of the server.
function ask(request, ...args) {
  Bokeh.documents[0].get_model_by_name("to_server").tags = [serial++, request, ...args]
}

const tables = Object.fromEntries(
  ["table", "history", "findings"].map((id) => [id, new Table(id, (keys) => ask(id, keys))])
)

// What the server may call.
const SERVED = {
  update(name, properties) {
    for (const [key, cells] of Object.entries(properties.data ?? {})) {
      properties.data[key] = asColumn(cells)
    }
    Object.assign(this.models.find((model) => model.name == name), properties)
  },
  write(id, text) {
    const element = document.getElementById(id)
    if (element.textContent != text) element.textContent = text
  },
  fill: (id, contents) => tables[id].fill(contents),
  select: (id, keys, reveal) => tables[id].select(keys, reveal),
  save(name, contents) {
    const bytes = Uint8Array.from(atob(contents), (letter) => letter.charCodeAt(0))
    const link = document.createElement("a")
    link.href = URL.createObjectURL(new Blob([bytes]))
    link.download = name
    link.click()
    setTimeout(() => URL.revokeObjectURL(link.href), 60000)
  },
}

function receive(message, models) {
  for (const [name, ...args] of JSON.parse(message)) SERVED[name].apply({models}, args)
}

// A column of text, of numbers, or of paths. JSON has null for NaN, which is a gap in a path.
function asColumn(cells) {
  if (typeof cells[0] == "string") return cells
  if (Array.isArray(cells[0])) return cells.map(asColumn)
  return new Float64Array(cells.map((cell) => cell ?? NaN))
}

function upload(name, blob) {
  if (blob.size > MOST_BYTES) return ask("upload", name, null)
  const reader = new FileReader()
  reader.onloadend = () => ask("upload", name, reader.result?.split("base64,")[1] ?? "")
  reader.readAsDataURL(blob)
}

document.getElementById("file").onchange = ({target}) => {
  upload(target.files[0].name, target.files[0])
  target.value = "" // so that the same file can be opened again
}

document.getElementById("use-text").onclick = () =>
  upload("pasted text", new Blob([document.getElementById("text").value]))
