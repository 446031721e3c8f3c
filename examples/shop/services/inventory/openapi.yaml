openapi: 3.1.0
info: { title: Inventory, version: '1' }
paths:
  /v1/reservations:
    post:
      parameters:
        - { name: sku, in: query, required: true, schema: { type: string } }
      responses:
        '201': { description: One item is reserved. }
        '400': { description: The product is not named. }
        '409': { description: There is none left. }
