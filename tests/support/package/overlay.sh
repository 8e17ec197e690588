#!/bin/sh
# Runs in new user and mount namespaces: overlay.sh SCRATCH DEB. Makes the system's folders writable, with every change
# kept in memory, and holds the namespaces until its input ends.
set -eu
mount -t tmpfs tmpfs "$1"
cd "$1"

# Unless the test runs as root, the system's folders belong to nobody here. A folder in the upper layer lends its owner.
mkdir -p upper/usr work
for path in $(dpkg-deb --fsys-tarfile "$2" | tar -t | grep '^\./usr/.*/$'); do
  if [ -d "/$path" ]; then mkdir -p "upper/$path"; fi
done
mount -t overlay overlay -o "userxattr,lowerdir=/usr,upperdir=$1/upper/usr,workdir=$1/work" /usr

# Containers mount files under /etc, which rules out an overlay. Files that only root may read are not needed.
mkdir etc dpkg
cp -RP /etc/. etc 2>/dev/null || true
mount --bind etc /etc
cp -R /var/lib/dpkg/status /var/lib/dpkg/info dpkg
mkdir dpkg/updates
mount --bind dpkg /var/lib/dpkg
mount -t tmpfs tmpfs /var/log

echo ready
read -r _ || true
