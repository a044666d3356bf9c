# Set the sizes and a storage class that many nodes can mount at once. The results need atomic
# renames and file locks, as NFS 4 and CephFS have and object-store mounts do not.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: certiblock-projects
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: { storage: 100Gi }
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: certiblock-results
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: { storage: 120Gi }
