// Finds runs among token ids, through cgo.
package main

// #cgo pkg-config: nclce
// #include <nclce.h>
import "C"

import (
	"errors"
	"fmt"
	"log"
	"unsafe"
)

// C may not keep a Go pointer after a call, and nclce_find_runs keeps none.
func findRuns(tokens []int32) ([]C.nclce_run, error) {
	if len(tokens) == 0 {
		return nil, nil
	}
	// A text has fewer runs than symbols.
	runs := make([]C.nclce_run, len(tokens))
	var count C.size_t
	status := C.nclce_find_runs(unsafe.Pointer(&tokens[0]), C.size_t(len(tokens)), C.NCLCE_I32, nil,
		&runs[0], C.size_t(len(runs)), &count)
	if status != C.NCLCE_OK {
		return nil, errors.New(C.GoString(C.nclce_status_message(status)))
	}
	return runs[:count], nil
}

func main() {
	runs, err := findRuns([]int32{7, 8, 7, 8, 1, 5, 5, 5})
	if err != nil {
		log.Fatal(err)
	}
	for _, run := range runs {
		fmt.Printf("start %d, length %d, period %d\n", run.start, run.length, run.period)
	}
}
