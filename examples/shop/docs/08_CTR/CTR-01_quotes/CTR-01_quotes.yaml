openapi: 3.0.3
info:
  title: Quotes
  version: 1.0.0
paths:
  /v1/quote:
    get:
      operationId: getQuote
      summary: Prices a quantity of a product
      parameters:
        - { name: sku, in: query, required: true, schema: { type: string } }
        - { name: quantity, in: query, required: true, schema: { type: integer, minimum: 1 } }
      responses:
        '200':
          description: The goods and the shipping, in cents
          content:
            application/json:
              schema:
                type: object
                required: [totalCents]
                properties:
                  totalCents: { type: integer }
              example: { totalCents: 1695 }
        '400':
          description: The product is unknown, or the quantity is bad
          content:
            application/json:
              schema:
                type: object
                required: [error]
                properties:
                  error: { type: string, enum: [unknown sku, bad quantity] }
              example: { error: bad quantity }
