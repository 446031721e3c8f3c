openapi: 3.1.0
info: { title: Shop API, version: '1' }
paths:
  /v1/quote:
    get:
      parameters:
        - { name: sku, in: query, required: true, schema: { type: string } }
        - { name: quantity, in: query, required: true, schema: { type: integer, minimum: 1 } }
      responses:
        '200': { description: The total in cents. }
        '400': { description: The product is unknown or the quantity is wrong. }
