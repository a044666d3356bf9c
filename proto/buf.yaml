version: v2
lint:
  use:
    - STANDARD
    - COMMENT_SERVICE
  except:
    # The services are named for what they are: Checker, Optimizer and Oracle.
    - SERVICE_SUFFIX
breaking:
  use:
    - FILE
