name: messpress
description: Builds a book as a PDF with messpress, or checks its pages against stored ones.
inputs:
  command:
    description: "`build` or `check`"
    default: build
  inputs:
    description: Manuscripts or book folders, one a line
    default: .
  output:
    description: The PDF that `build` writes
    default: book.pdf
  golden:
    description: The folder of snapshots that `check` compares with
    default: pages
  report:
    description: The folder in which `check` writes its report of changed pages
    default: messpress-report
  settings:
    description: Settings as `key=value`, one a line
    default: ""
  strict:
    description: Whether a warning fails the step
    default: "true"
  system-fonts:
    description: Whether the runner's fonts may be used. They change with its image, and pages with them
    default: "false"
outputs:
  binary:
    description: The path of the binary. Later steps also find it on the PATH
    value: ${{ steps.locate.outputs.binary }}
runs:
  using: composite
  # No expression stands in a script. Inputs reach action.sh as variables, and it passes each on as one argument.
  steps:
    - id: locate
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/packaging/action.sh" locate
    - id: restore
      uses: actions/cache/restore@v5
      with:
        path: ${{ steps.locate.outputs.folder }}
        key: ${{ steps.locate.outputs.key }}
    - shell: bash
      run: bash "$GITHUB_ACTION_PATH/packaging/action.sh" install
    # Saved here and not after the job, so that a book with an error does not cost another compilation.
    - if: steps.restore.outputs.cache-hit != 'true'
      uses: actions/cache/save@v5
      with:
        path: ${{ steps.locate.outputs.folder }}
        key: ${{ steps.locate.outputs.key }}
    - shell: bash
      run: bash "$GITHUB_ACTION_PATH/packaging/action.sh" typeset
      env:
        BOOK_COMMAND: ${{ inputs.command }}
        BOOK_INPUTS: ${{ inputs.inputs }}
        BOOK_OUTPUT: ${{ inputs.output }}
        BOOK_GOLDEN: ${{ inputs.golden }}
        BOOK_REPORT: ${{ inputs.report }}
        BOOK_SETTINGS: ${{ inputs.settings }}
        BOOK_STRICT: ${{ inputs.strict }}
        BOOK_SYSTEM_FONTS: ${{ inputs.system-fonts }}
