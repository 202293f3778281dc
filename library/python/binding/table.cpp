// The columns of a DataFrame as a Table.
#include <cmath>
#include <span>

#include "from_python.h"

namespace ltlrace::python {
namespace {

/// The items of a contiguous array of numpy, for as long as the view lives.
template <class Item>
std::span<Item> items_of(const py::buffer_info& view) {
  const std::span items(static_cast<Item*>(view.ptr), static_cast<std::size_t>(view.size));
  if (view.ndim != 1 || (view.size > 1 && view.strides[0] != view.itemsize) ||
      items.size_bytes() != static_cast<std::size_t>(view.size * view.itemsize)) {
    throw std::logic_error("a column is not contiguous, or has another type");
  }
  return items;
}

template <class Item, class Cell = Item>
std::vector<Cell> copy_of(const py::buffer& array) {
  const py::buffer_info view = array.request();
  const std::span<Item> items = items_of<Item>(view);
  return std::vector<Cell>(items.begin(), items.end());
}

bool is_missing(PyObject* cell) {
  return cell == Py_None || (PyFloat_CheckExact(cell) && std::isnan(PyFloat_AS_DOUBLE(cell)));
}

/// A column of texts and truth values has few different ones, each of which is converted once.
/// Returns false, and adds nothing, if it has other cells.
bool add_labels(Table& table, const std::string& title, std::span<PyObject*> cells) {
  const py::dict known;
  std::vector<std::string> labels;
  std::vector<std::int64_t> positions(cells.size(), -1);
  for (std::size_t row = 0; row < cells.size(); ++row) {
    PyObject* cell = cells[row];
    if (row > 0 && cell == cells[row - 1]) {
      positions[row] = positions[row - 1];
    } else if (PyUnicode_CheckExact(cell) || PyBool_Check(cell)) {
      if (PyObject* position = PyDict_GetItem(known.ptr(), cell)) {
        positions[row] = PyLong_AsLong(position);
        continue;
      }
      positions[row] = static_cast<std::int64_t>(labels.size());
      known[cell] = labels.size();
      labels.push_back(as<Value>(cell).str());
    } else if (!is_missing(cell)) {
      return false;
    }
  }
  table.add_coded(title, labels, std::move(positions));
  return true;
}

/// From a list, or from an array of objects.
void add_objects(Table& table, const std::string& title, const py::object& cells) {
  if (PyList_Check(cells.ptr())
          ? add_labels(table, title, {PySequence_Fast_ITEMS(cells.ptr()), py::len(cells)})
          : add_labels(table, title, items_of<PyObject*>(py::buffer(cells).request()))) {
    return;
  }
  std::vector<Value> values;
  for (const py::handle cell : cells) read(cell, values.emplace_back());
  table.add(title, values);
}

}  // namespace

Table table_of(py::handle columns) {
  Table table;
  for (const py::handle column : columns) {
    check_signals();
    const auto parts = column.cast<py::tuple>();
    const auto title = as<std::string>(parts[0]);
    const auto kind = as<std::string>(parts[1]);
    const py::object cells = parts[2];
    if (kind == "objects") add_objects(table, title, cells);
    if (kind == "bool") table.add(title, copy_of<unsigned char, bool>(cells));
    if (kind == "int") table.add(title, copy_of<std::int64_t>(cells));
    if (kind == "float") table.add(title, copy_of<double>(cells));
    if (kind == "time") {
      table.add_times(title, copy_of<std::int64_t>(cells), parts[3].cast<unsigned>());
    }
  }
  return table;
}

}  // namespace ltlrace::python
