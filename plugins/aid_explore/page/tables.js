// Mends to Bokeh 3.9's tables, made once the page is built.

const viewOf = (name) => Bokeh.index.find_one(Bokeh.documents[0].get_model_by_name(name))

for (const view of [viewOf("table"), viewOf("history")]) {
  // New data would be drawn twice if the number of rows changes, and otherwise not at all.
  const redraw = view.updateGrid.bind(view)
  view.updateGrid = () => {}
  view.model.source.properties.data.change.connect(() => {
    // A click on the cell that was clicked last would be ignored, though it holds another element.
    view.grid.resetActiveCell()
    redraw()
  })
}

// The present step would stay hidden just below the lower edge, and after a change of columns.
const history = viewOf("history")
const {source, columns} = history.model
for (const model of [source.selected, ...columns]) {
  model.change.connect(() => {
    for (const row of source.selected.indices) history.grid.scrollRowIntoView(row)
  })
}
