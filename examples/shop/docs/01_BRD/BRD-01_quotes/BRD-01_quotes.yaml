# Made from the Markdown. After an edit there, "nx-gates fix" updates it.
format_version: 1
id: BRD-01
title: Quotes
control:
  project: Quotes
  version: 1.0.0
  created: 2026-12-21
  updated: 2026-12-21
  owner: Shop team
  author: Shop team
  status: Approved
  prd_ready: '100% (Target: ≥90%)'
elements:
  - id: BRD.01.23.01
    type: business objective
    title: Fewer orders are abandoned at the last step
  - id: BRD.01.01.01
    type: functional requirement
    title: A customer can ask for the price of a quantity of a product
  - id: BRD.01.01.02
    type: functional requirement
    title: Shipping is free from 50 euros, and 4.95 euros otherwise
  - id: BRD.01.01.03
    type: functional requirement
    title: An unknown product or a bad quantity gets a reason
  - id: BRD.01.32.01
    type: architecture topic
    title: Infrastructure
  - id: BRD.01.32.02
    type: architecture topic
    title: Data Architecture
  - id: BRD.01.32.03
    type: architecture topic
    title: Integration
  - id: BRD.01.32.04
    type: architecture topic
    title: Security
  - id: BRD.01.32.05
    type: architecture topic
    title: Observability
  - id: BRD.01.32.06
    type: architecture topic
    title: AI/ML
  - id: BRD.01.32.07
    type: architecture topic
    title: Technology Selection
  - id: BRD.01.07.01
    type: risk
    title: The free shipping limit moves by a cent
