// The inventory service reserves stock for orders.
package main

import (
	"log"
	"net/http"

	"example.com/shop/inventory/stock"
)

func main() {
	shelves := stock.New(map[string]int{"mug": 40, "kettle": 5})
	http.HandleFunc("/v1/reservations", func(w http.ResponseWriter, r *http.Request) {
		if err := shelves.Reserve(r.FormValue("sku")); err != nil {
			http.Error(w, err.Error(), http.StatusConflict)
			return
		}
		w.WriteHeader(http.StatusCreated)
	})
	log.Fatal(http.ListenAndServe(":3001", nil))
}
