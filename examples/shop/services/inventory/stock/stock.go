// Package stock counts what is on the shelves.
package stock

import (
	"errors"
	"sync"
)

// ErrNotEnough means that a reservation asks for more than there is.
var ErrNotEnough = errors.New("not enough stock")

// Shelves holds the count of each product. It is safe for concurrent use.
type Shelves struct {
	mu     sync.Mutex
	counts map[string]int
}

// New returns shelves that start with the given counts.
func New(counts map[string]int) *Shelves {
	return &Shelves{counts: counts}
}

// Reserve takes one item off the shelves.
func (s *Shelves) Reserve(sku string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.counts[sku] == 0 {
		return ErrNotEnough
	}
	s.counts[sku]--
	return nil
}
