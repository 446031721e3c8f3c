package stock

import (
	"errors"
	"testing"
)

func TestTheLastItemIsReservedOnce(t *testing.T) {
	shelves := New(map[string]int{"mug": 1})
	if err := shelves.Reserve("mug"); err != nil {
		t.Fatalf("first reservation: %v", err)
	}
	if err := shelves.Reserve("mug"); !errors.Is(err, ErrNotEnough) {
		t.Fatalf("second reservation: got %v, want ErrNotEnough", err)
	}
}
