CREATE TABLE IF NOT EXISTS stock (
  sku varchar(20) PRIMARY KEY,
  on_hand integer NOT NULL CHECK (on_hand >= 0),
  location varchar(10)
);
