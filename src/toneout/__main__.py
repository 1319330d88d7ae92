from toneout.cli import main

main()
