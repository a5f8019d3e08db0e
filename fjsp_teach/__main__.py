from fjsp_teach.cli import main

if __name__ == "__main__":
    main()
