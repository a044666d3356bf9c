apiVersion: v1
kind: Namespace
metadata:
  name: certiblock
  labels: { pod-security.kubernetes.io/enforce: restricted }
