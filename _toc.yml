format: jb-book
root: book/index
parts:
  - caption: The five documents
    chapters:
      - file: notebooks/culling
      - file: notebooks/poultry
      - file: notebooks/stages
      - file: notebooks/slaughter
      - file: notebooks/grazing
      - file: book/scorecard
  - caption: Your own herd
    chapters:
      - file: notebooks/your_herd
      - file: book/files
  - caption: Reference
    chapters:
      - file: book/api
      - file: book/benchmarks
      - file: book/maintaining
      - file: book/bibliography
