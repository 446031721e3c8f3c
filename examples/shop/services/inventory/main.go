// The inventory service reserves stock for orders.
package main

import (
	"context"
	"errors"
	"log"
	"net/http"
	"os/signal"
	"syscall"
	"time"

	"example.com/shop/inventory/stock"
)

const patience = 10 * time.Second

func main() {
	shelves := stock.New(map[string]int{"mug": 40, "kettle": 5})
	http.HandleFunc("/healthz", func(http.ResponseWriter, *http.Request) {})
	http.HandleFunc("/v1/reservations", func(w http.ResponseWriter, r *http.Request) {
		sku := r.FormValue("sku")
		if sku == "" {
			http.Error(w, "sku is missing", http.StatusBadRequest)
			return
		}
		if err := shelves.Reserve(sku); err != nil {
			http.Error(w, err.Error(), http.StatusConflict)
			return
		}
		w.WriteHeader(http.StatusCreated)
	})

	server := &http.Server{Addr: ":3001", ReadHeaderTimeout: patience}
	go func() {
		if err := server.ListenAndServe(); !errors.Is(err, http.ErrServerClosed) {
			log.Fatal(err)
		}
	}()

	signalled, stop := signal.NotifyContext(context.Background(), syscall.SIGINT, syscall.SIGTERM)
	defer stop()
	<-signalled.Done()

	deadline, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	if err := server.Shutdown(deadline); err != nil {
		log.Print(err)
	}
}
