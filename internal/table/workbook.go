package table

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/xuri/excelize/v2"
)

// maxUnpacked bounds a workbook, since an archive can unpack to a thousand times its size.
const maxUnpacked = 512 << 20

var errNoValue = errors.New("the formula has no saved value; open the workbook in a spreadsheet program, and save it")

// readWorkbook reads each visible sheet.
func readWorkbook(data []byte, numbers Numbers) (readings []reading, err error) {
	limits := excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked}
	book, err := excelize.OpenReader(bytes.NewReader(data), limits)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	if numbers == Values && book.Styles != nil {
		book.Styles.CellXfs = nil // without its format, a number has the 15 digits that Excel keeps
	}
	if book.SheetCount == 0 {
		return nil, errors.New("the archive holds no Excel workbook")
	}
	w := &workbook{File: book}
	for _, sheet := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(sheet); !visible {
			continue
		}
		r, err := w.read(sheet)
		if err != nil {
			return nil, fmt.Errorf("sheet %s: %w", sheet, err)
		}
		readings = append(readings, r)
	}
	return readings, nil
}

type workbook struct {
	*excelize.File
	cells int // read so far, with the empty ones that a far cell implies
}

func (w *workbook) read(sheet string) (r reading, err error) {
	rows, err := w.Rows(sheet)
	if err != nil {
		return r, err
	}
	var grid [][]string
	for rows.Next() {
		cells, err := rows.Columns()
		if err != nil {
			return r, err
		}
		w.cells += 1 + len(cells)
		if w.cells > maxCells {
			return r, errTooManyCells
		}
		grid = append(grid, cells)
	}
	if err := errors.Join(rows.Error(), rows.Close()); err != nil {
		return r, err
	}
	if len(grid) == 0 { // it may be a chart, which has no cells to ask about
		return r, nil
	}
	err = w.spreadMerged(sheet, grid)
	for i, cells := range grid {
		if r.fault == nil {
			r.fault = w.findUnsaved(sheet, i+1, cells)
		}
		r.add(i+1, cells)
	}
	return r, err
}

// spreadMerged gives cells that are merged down a column the value that they share.
func (w *workbook) spreadMerged(sheet string, grid [][]string) error {
	merges, err := w.GetMergeCells(sheet, true)
	for _, merge := range merges {
		column, top, _ := excelize.CellNameToCoordinates(merge.GetStartAxis())
		_, bottom, _ := excelize.CellNameToCoordinates(merge.GetEndAxis())
		if top < 1 || top > len(grid) || column > len(grid[top-1]) {
			continue
		}
		for row := top; row < min(bottom, len(grid)); row++ {
			missing := max(column-len(grid[row]), 0)
			w.cells += 1 + missing
			if w.cells > maxCells {
				return errTooManyCells
			}
			grid[row] = append(grid[row], make([]string, missing)...)
			grid[row][column-1] = grid[top-1][column-1]
		}
	}
	return err
}

// findUnsaved finds a formula that a script wrote without its value, which would pass for an empty cell.
func (w *workbook) findUnsaved(sheet string, row int, cells []string) *cellFault {
	for column, text := range cells {
		if text != "" {
			continue
		}
		place, _ := excelize.CoordinatesToCellName(column+1, row)
		if formula, _ := w.GetCellFormula(sheet, place); formula == "" {
			continue
		}
		// A formula may truly give an empty text, and then has the type of one.
		kind, _ := w.GetCellType(sheet, place)
		if value, err := w.CalcCellValue(sheet, place); kind != excelize.CellTypeFormula || err == nil && value != "" {
			return &cellFault{errNoValue, row, column}
		}
	}
	return nil
}
