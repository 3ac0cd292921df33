// Files in and out, which Bokeh's widgets cannot limit or offer. mailbox.py is the other end.

let serial = 0

function send(name, blob) {
  const inbox = Bokeh.documents[0].get_model_by_name("inbox")
  const post = (contents) => (inbox.tags = [serial++, name, contents])
  if (blob.size > MOST_BYTES) return post(null)
  const reader = new FileReader()
  reader.onloadend = () => post(reader.result?.split("base64,")[1] ?? "")
  reader.readAsDataURL(blob)
}

function save(_serial, name, contents) {
  const bytes = Uint8Array.from(atob(contents), (letter) => letter.charCodeAt(0))
  const link = document.createElement("a")
  link.href = URL.createObjectURL(new Blob([bytes]))
  link.download = name
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60000)
}

document.getElementById("file").onchange = ({ target }) => {
  send(target.files[0].name, target.files[0])
  target.value = "" // so that the same file can be opened again
}

document.getElementById("use-text").onclick = () =>
  send("pasted text", new Blob([document.getElementById("text").value]))
