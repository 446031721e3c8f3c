.PHONY: fmt test

fmt:
	gofmt -w .

test:
	go test ./...
